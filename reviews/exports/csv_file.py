"""CSV as Excel in Japan wants it."""

import csv
import io
import unicodedata
from decimal import Decimal

from reviews.exports.sheets import Sheet, Value

_FORMULA_STARTS = ("=", "+", "-", "@")


def write_csv(sheet: Sheet) -> bytes:
    """UTF-8 with a byte-order mark, without which Japanese Excel reads the file as Shift JIS."""
    text = io.StringIO()
    csv.writer(text).writerows([_field(value) for value in row] for row in (sheet.header, *sheet.rows))
    return text.getvalue().encode("utf-8-sig")


def _field(value: Value) -> str:
    match value:
        case None:
            return ""
        case str():
            return f"'{value}" if _looks_like_formula(value) else value
        case Decimal():
            return f"{value:f}"
        case _:
            return str(value)


def _looks_like_formula(text: str) -> bool:
    # Japanese Excel takes the full-width signs for the ordinary ones.
    return unicodedata.normalize("NFKC", text.lstrip()[:1]).startswith(_FORMULA_STARTS)
