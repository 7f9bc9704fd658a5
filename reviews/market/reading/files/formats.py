"""A file's format is told by its content, never by its name."""

import re
from collections.abc import Callable, Iterator
from itertools import chain

from calculation.messages import Refusal
from reviews.market.reading import limits
from reviews.market.reading.files.delimited import delimited_sheet
from reviews.market.reading.files.encodings import as_utf8
from reviews.market.reading.files.parquet import parquet_sheet
from reviews.market.reading.files.records import json_sheet
from reviews.market.reading.files.sheets import HEAD_ROWS, Sheet, count_lines
from reviews.market.reading.files.unpacking import ZIP, File, whole
from reviews.market.reading.files.workbooks import workbook_sheets
from reviews.market.reading.inquiry import Inquiry, Stopped

_OLD_EXCEL, _PARQUET, _PDF = b"\xd0\xcf\x11\xe0", b"PAR1", b"%PDF"
_MARKUP = re.compile(
    rb"(?:\xef\xbb\xbf)?\s*<(?:[!?]|(?:html|head|body|div|table|meta|title|script|h1|p|br|error)\b)", re.IGNORECASE
)
_JSON = re.compile(rb'\s*(?:\{\s*["}]|\[\s*[\[{\]])')
_LFS_POINTER = b"version https://git-lfs"


def sheets_of(
    file: File, inquiry: Inquiry, is_heading: Callable[[str], bool], advance: Callable[[int], None]
) -> Iterator[tuple[str, Sheet]]:
    """The file's sheets. Only those of a workbook can have names."""
    first, blocks = _peeked(file.blocks(inquiry.budget, advance))
    if first.startswith((_OLD_EXCEL, ZIP)):
        yield from workbook_sheets(whole(blocks), inquiry)
    elif first.startswith(_PARQUET):
        is_stored_plainly = file.path and not file.name.endswith(".gz")
        yield "", parquet_sheet(file.path if file.path and is_stored_plainly else whole(blocks), inquiry.budget)
    else:
        _refuse_impostors(first)
        if file.size > limits.BYTES_COUNTED_FIRST:
            limits.check_rows(sum(map(count_lines, file.blocks(limits.Budget(), lambda _: None))) - HEAD_ROWS)
        first, blocks = _peeked(as_utf8(blocks, inquiry))
        _refuse_impostors(first)
        sheet = json_sheet(whole(blocks), inquiry) if _JSON.match(first) else delimited_sheet(blocks, is_heading)
        if sheet is None:
            raise Stopped
        yield "", sheet


def _peeked(blocks: Iterator[bytes]) -> tuple[bytes, Iterator[bytes]]:
    first = next(blocks, b"")
    return first, chain([first], blocks)


def _refuse_impostors(start: bytes) -> None:
    if not start or start.isspace():
        raise Refusal("The file is empty.")
    if _MARKUP.match(start):
        raise Refusal(
            "This is a web page (HTML or XML), not a table. The download may have saved an error or sign-in page."
        )
    if start.startswith(_PDF):
        raise Refusal("This is a PDF, not a table. Load the CSV or Excel version.")
    if start.startswith(_LFS_POINTER):
        raise Refusal("This is a Git LFS pointer, not the file that it stands for.")
