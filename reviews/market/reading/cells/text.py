"""Spelling: what is a blank, and which spellings are the same word."""

import re
import unicodedata
from collections.abc import Iterable

from calculation.messages import Refusal

LONGEST_TEXT = 200
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u00ad"))
_DASHES = dict.fromkeys(map(ord, "‐‑‒–—―−"), "-")
SPREADSHEET_ERRORS = frozenset({"#value!", "#n/a", "#n/a n/a", "#div/0!", "#num!", "#null!"})
_BLANKS = SPREADSHEET_ERRORS | {"", "-", "--", "---", "ー", "null", "none", "nan", "nat", "na", "n/a", "n.a.", "<na>"}
_KEPT_AS_TEXT = re.compile(r"""="(.*)"|'(.*?)'?""")
_NOT_A_LETTER = re.compile(r"[\W_]+")


def plain(cell: str) -> str:
    """In half-width characters, without stray spaces or the marks that make a spreadsheet keep a cell as text."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).translate(_INVISIBLE | _DASHES)
    cell = " ".join(cell.split())
    marked = _KEPT_AS_TEXT.fullmatch(cell)
    return (marked[1] or marked[2] or "") if marked else cell


def is_blank(cell: str) -> bool:
    return plain(cell).lower() in _BLANKS


def folded(cell: str) -> str:
    """Letters and digits only, so that `Free Float`, `free_float` and `ＦｒｅｅＦｌｏａｔ` are one word."""
    return _NOT_A_LETTER.sub("", plain(cell).lower().replace("&", "and"))


def shown(cell: str) -> str:
    """Short and printable enough to quote in a message."""
    text = "".join(letter if letter.isprintable() else " " for letter in cell.strip()[:61])
    return text if len(text) <= 60 else text[:60] + "…"


def not_one_of(cell: str, known: Iterable[str]) -> Refusal:
    return Refusal("“%(cell)s” is not one of: %(known)s.", cell=shown(cell), known=", ".join(known))


def read_text(cell: str) -> str:
    """A name keeps its full-width letters, as its publisher writes it."""
    text = re.sub(r"[^\S\u3000]+", " ", unicodedata.normalize("NFC", cell).translate(_INVISIBLE)).strip()
    if len(text) > LONGEST_TEXT:
        raise Refusal("“%(cell)s” is longer than %(limit)s characters.", cell=shown(cell), limit=LONGEST_TEXT)
    if any(unicodedata.category(letter) == "Cc" for letter in text):
        raise Refusal("“%(cell)s” contains control characters.", cell=shown(cell))
    return text
