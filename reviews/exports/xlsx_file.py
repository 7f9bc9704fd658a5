"""Excel workbooks in which every cell has the type of its value, and none is a formula."""

import io
import re
import unicodedata
from collections.abc import Sequence
from datetime import UTC, date, datetime
from decimal import Decimal
from functools import cache

from xlsxwriter import Workbook
from xlsxwriter.worksheet import Worksheet

from calculation.rounding import plain
from reviews.exports.sheets import Sheet, Value

EXCEL_DIGITS = 15
_TITLE_LENGTH = 31
_WIDEST_COLUMN = 60
# A workbook must say when it was made. A fixed date keeps the same figures the same bytes.
_NO_DATE = datetime(2000, 1, 1, tzinfo=UTC)


def write_xlsx(*sheets: Sheet) -> bytes:
    """A number with more digits than Excel keeps is written as text, whole."""
    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"created": _NO_DATE})
        for sheet, title in zip(sheets, _titles(sheets), strict=True):
            _fill(book, book.add_worksheet(title), sheet)
    return content.getvalue()


def _fill(book: Workbook, page: Worksheet, sheet: Sheet) -> None:
    style = cache(lambda pattern, align="right": book.add_format({"num_format": pattern, "align": align}))
    heading = book.add_format({"bold": True, "bottom": 1})
    for column, label in enumerate(sheet.header):
        _write_text(page, 0, column, label, heading)
        widest = max(_width(value) for value in (label, *(row[column] for row in sheet.rows)))
        page.set_column(column, column, min(widest + 3, _WIDEST_COLUMN))
    for row, values in enumerate(sheet.rows, start=1):
        for column, value in enumerate(values):
            match value:
                case str() if value:
                    _write_text(page, row, column, value, style("@", "left"))
                case date():
                    page.write_datetime(row, column, value, style("yyyy-mm-dd"))
                case int() | Decimal() if _fits(Decimal(value)):
                    page.write_number(row, column, value, style(_number_pattern(Decimal(value))))
                case int() | Decimal():
                    _write_text(page, row, column, f"{Decimal(value):f}", style("@"))
    page.freeze_panes(1, 0)
    page.autofilter(0, 0, len(sheet.rows), len(sheet.header) - 1)


def _write_text(page: Worksheet, row: int, column: int, text: str, style: object) -> None:
    # XlsxWriter copies a string of this shape into the file unescaped, as its own rich-text markup.
    looks_like_markup = text.startswith("<r>") and text.endswith("</r>")
    page.write_string(row, column, f"{text} " if looks_like_markup else text, style)


def _fits(number: Decimal) -> bool:
    return len(plain(number).lstrip("-").replace(".", "").strip("0")) <= EXCEL_DIGITS


def _number_pattern(number: Decimal) -> str:
    places = len(f"{number:f}".partition(".")[2])
    return f"#,##0.{'0' * places}" if places else "#,##0"


def _width(value: Value) -> int:
    text = f"{value:,}" if isinstance(value, int | Decimal) else str(value or "")
    return len(text) if text.isascii() else sum(1 + (unicodedata.east_asian_width(each) in "WF") for each in text)


def _titles(sheets: Sequence[Sheet]) -> list[str]:
    """Excel wants them short, distinct and without a few signs."""
    titles: list[str] = []
    for number, sheet in enumerate(sheets, start=1):
        title = re.sub(r"[\[\]:*?/\\'\s\x00-\x1f]+", " ", sheet.title)[:_TITLE_LENGTH].strip() or str(number)
        while title.casefold() in map(str.casefold, titles):
            title = f"{number} {title}"[:_TITLE_LENGTH]
        titles.append(title)
    return titles
