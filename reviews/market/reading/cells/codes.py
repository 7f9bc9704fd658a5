"""Securities codes."""

import re

from calculation.messages import Refusal
from reviews.market.reading.cells.text import plain, shown

_CODE = re.compile(
    r"(?:(?:TYO|TSE|XTKS): ?)?"
    r"(?P<issuer>[0-9][0-9A-Z]{3})(?P<share_class>[0-9])?"
    r"(?:[.,]0{1,2}|\.0{4,}|\.(?:T|JP|TYO|TSE)|-T| J[PT](?: EQUITY)?)?"
)
_GROUPED = re.compile(r"[0-9]{1,2},[0-9]{3}(\.0+)?")
# Exactly four or five characters, with neither a letter, a digit nor the rest of a date beside them.
_IN_A_NAME = re.compile(r"(?<![0-9A-Z])[0-9][0-9A-Z][0-9][0-9A-Z][0-9]?(?![0-9A-Z年]|[-_.][0-9]{1,2}(?![0-9]))")
_YEAR = re.compile(r"(19[89]|20[0-4])[0-9]")


def read_code(cell: str) -> str:
    """A fifth digit of 0 means the common stock and is dropped. Any other marks a class share, and stays."""
    text = plain(cell).upper()
    found = _CODE.fullmatch(text.replace(",", "") if _GROUPED.fullmatch(text) else text)
    if not found:
        raise Refusal("“%(cell)s” is not a securities code such as 7203 or 285A.", cell=shown(cell))
    return found["issuer"] + (found["share_class"] or "").strip("0")


def is_class_share(code: str) -> bool:
    return len(code) == 5


def code_in_name(name: str) -> str | None:
    """The one code in a file's name. What could be a year counts only as `2002.T` or as the whole name."""
    name = plain(name).upper()
    codes = {
        read_code(found[0])
        for found in _IN_A_NAME.finditer(name)
        if not _YEAR.fullmatch(found[0]) or re.search(rf"^{found[0]}\.|{found[0]}[._](T|JP)\b", name)
    }
    return codes.pop() if len(codes) == 1 else None
