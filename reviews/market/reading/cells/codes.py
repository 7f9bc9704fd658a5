"""Securities codes and ISINs."""

import re

from calculation.messages import Refusal
from reviews.market.reading.cells.text import plain, shown

_CODE = re.compile(
    r"(?:(?:TYO|TSE|XTKS): ?|T|0(?=[1-9][0-9A-Z]{3}))?"
    r"(?P<issuer>[0-9][0-9A-Z]{3})(?P<share_class>[0-9])?"
    r"(?:[.,]0{1,2}|\.0{4,}|\.(?:T|JP|TYO|TSE|XTKS)|-T| J[PT](?: EQUITY)?)?"
)
_GROUPED = re.compile(r"[0-9]{1,2},[0-9]{3}(\.0+)?")
_ISIN = re.compile(r"[A-Z]{2}[0-9A-Z]{9}[0-9]")


def read_code(cell: str) -> str:
    """A fifth digit of 0 means the common stock and is dropped. Any other marks a class share, and stays."""
    text = plain(cell).upper()
    found = _CODE.fullmatch(text.replace(",", "") if _GROUPED.fullmatch(text) else text)
    if not found:
        raise Refusal("“%(cell)s” is not a securities code such as 7203 or 285A.", cell=shown(cell))
    return found["issuer"] + (found["share_class"] or "").strip("0")


def is_class_share(code: str) -> bool:
    return len(code) == 5


def read_isin(cell: str) -> str:
    isin = re.sub("[ -]", "", plain(cell).upper())
    if not _ISIN.fullmatch(isin):
        raise Refusal("“%(cell)s” is not an ISIN: two letters, nine letters or digits, and a digit.", cell=shown(cell))
    if isin[-1] != isin_check_digit(isin[:-1]):
        raise Refusal("The check digit of the ISIN “%(cell)s” does not match. Look for a typo.", cell=shown(cell))
    return isin


def isin_check_digit(body: str) -> str:
    """Luhn's digit for an ISIN's first eleven characters, with A to Z written as 10 to 35 (ISO 6166)."""
    digits = [int(digit) for character in body for digit in str(int(character, 36))]
    doubled = sum(sum(divmod(2 * digit, 10)) for digit in digits[-1::-2])
    return str(-(doubled + sum(digits[-2::-2])) % 10)
