"""CSV and its kin. Arrow parses each regular piece of a file; Python's parser takes the pieces that Arrow cannot."""

import csv
import io
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import chain, islice

import numpy as np
import pyarrow as pa
import pyarrow.csv

from calculation.messages import Refusal
from reviews.market.background import one_ahead
from reviews.market.reading import limits
from reviews.market.reading.files.sheets import (
    CELLS_IN_A_BATCH,
    HEAD_ROWS,
    Batch,
    Sheet,
    count_lines,
    numbered,
    text_columns,
)

DELIMITERS = ",\t;|"
_HEAD_BYTES = 256_000
_LINES_IN_A_CELL = 50
_END = "\uffff"
_records = partial(csv.reader, skipinitialspace=True)


def delimited_sheet(blocks: Iterator[bytes], is_heading: Callable[[str], bool], delimiters: str = DELIMITERS) -> Sheet:
    """`blocks` are UTF-8. The delimiter is the one that sets apart the most known headings."""
    pieces = _whole_lines(blocks)
    first = next(pieces, b"")
    lines = [line.decode(errors="ignore") for line in first[:_HEAD_BYTES].splitlines(keepends=True)[: 2 * HEAD_ROWS]]
    present = [each for each in delimiters if any(each in line for line in lines)] or [delimiters[0]]
    heads = {delimiter: _head(lines, delimiter) for delimiter in present}
    delimiter = max(heads, key=lambda each: _fit(heads[each][0], is_heading)) if len(heads) > 1 else present[0]
    head, ends = heads[delimiter]
    limits.check_columns(max(map(len, head), default=0))

    def below(header: int) -> Iterator[Batch]:
        rest = first[len("".join(lines[: ends[header]]).encode()) :]
        return _batches(chain([rest], pieces), delimiter, len(head[header]), header + 2)

    return Sheet(head, below, has_semicolons=delimiter == ";")


def _head(lines: list[str], delimiter: str) -> tuple[list[list[str]], list[int]]:
    """The first records, and how many lines have been read at the end of each."""
    reader, head, ends = _records(lines, delimiter=delimiter), [], []
    with suppress(csv.Error):
        for record in islice(reader, HEAD_ROWS):
            head.append(record)
            ends.append(reader.line_num)
    return head, ends


def _fit(head: list[list[str]], is_heading: Callable[[str], bool]) -> tuple[int, int]:
    known = max((sum(map(is_heading, record)) for record in head if len(record) > 1), default=0)
    widths = Counter(len(record) for record in head if len(record) > 1)
    return known, max(widths.values(), default=0)


def _whole_lines(blocks: Iterator[bytes]) -> Iterator[bytes]:
    """Pieces that end where a record ends. The last one has whatever is left."""
    pending = next(blocks, b"")
    for block in blocks:
        end = _last_record_end(pending)
        if len(pending) - end > limits.LINE_BYTES:
            raise Refusal("A line is longer than the limit of %(limit)s MB.", limit=limits.LINE_BYTES // limits.MB)
        if end and block:
            yield pending[:end]
            pending = pending[end:]
        pending += block
    yield pending.removesuffix(b"\x1a")  # the end-of-file mark of MS-DOS


def _last_record_end(text: bytes) -> int:
    line_end = b"\n" if b"\n" in text else b"\r"
    last = end = text.rfind(line_end, 0, -1) + 1
    quotes = text.count(b'"', 0, end) if b'"' in text else 0
    for _ in range(_LINES_IN_A_CELL):
        if quotes % 2 == 0:
            return end or last
        earlier = text.rfind(line_end, 0, end - 1) + 1
        quotes -= text.count(b'"', earlier, end)
        end = earlier
    return last


def _batches(pieces: Iterator[bytes], delimiter: str, width: int, row: int) -> Iterator[Batch]:
    for piece, columns in one_ahead(partial(_regular, delimiter=delimiter, width=width), filter(None, pieces)):
        if b"\0" in piece:
            line = row + count_lines(piece[: piece.index(0)])
            raise Refusal("The file is damaged: row %(row)s contains zero bytes.", row=line)
        limits.check_rows(row - HEAD_ROWS)
        if piece.isspace():
            row += count_lines(piece) or len(piece)
            continue
        is_open_ended = not piece.endswith((b"\n", b"\r"))
        if columns:
            yield Batch(numbered(row, len(columns[0])), columns, is_open_ended=is_open_ended)
            row += len(columns[0])
            continue
        records = _irregular(piece, delimiter, width, row)
        filled = [(number, record) for number, record in enumerate(records, start=row) if any(record)]
        size = CELLS_IN_A_BATCH // width
        for start in range(0, len(filled), size):
            batch = _squared(filled[start : start + size], width)
            yield replace(batch, is_open_ended=is_open_ended and start + size >= len(filled))
        row += len(records)


def _regular(piece: bytes, delimiter: str, width: int) -> list[pa.Array] | None:
    """The columns, if every line is one record of the header's width (or of one more, for a closing delimiter)."""
    lines = count_lines(piece) + (not piece.endswith(b"\n"))
    has_quotes = b'"' in piece
    if lines * width > len(piece) + 1 or (has_quotes and (piece.count(b'"') % 2 or b' "' in piece)):
        return None
    for count in (width, width + 1):
        with suppress(pa.ArrowInvalid):
            table = _parse(piece, delimiter, [str(number) for number in range(count)])
            if len(table) == lines and all(extra.null_count == lines for extra in table.columns[width:]):
                return [
                    column.chunk(0) if column.num_chunks == 1 else column.combine_chunks()
                    for column in table.columns[:width]
                ]
    return None


def _parse(piece: bytes, delimiter: str, names: list[str]) -> pa.Table:
    return pyarrow.csv.read_csv(
        pa.BufferReader(piece),
        pyarrow.csv.ReadOptions(column_names=names, use_threads=False, block_size=len(piece) + 1),
        pyarrow.csv.ParseOptions(delimiter=delimiter, ignore_empty_lines=False, newlines_in_values=True),
        pyarrow.csv.ConvertOptions(
            column_types=dict.fromkeys(names, pa.string()), strings_can_be_null=True, null_values=[""], check_utf8=False
        ),
    )


def _irregular(piece: bytes, delimiter: str, width: int, row: int) -> list[list[str]]:
    records: list[list[str]] = []

    try:
        # An open quotation mark swallows the lines after it, and so the end mark.
        for record in _records(chain(io.StringIO(piece.decode(), newline=""), [_END]), delimiter=delimiter):
            if any(_holds_a_row(cell, delimiter, width) for cell in record if "\n" in cell):
                raise _unclosed(row + len(records))
            records.append(record)
    except csv.Error:
        raise Refusal(
            "Row %(row)s has an overlong cell, or a quotation mark that is not closed.", row=row + len(records)
        ) from None
    if records.pop() != [_END]:
        raise _unclosed(row + len(records))
    return records


def _holds_a_row(cell: str, delimiter: str, width: int) -> bool:
    """As opposed to prose, in which a space follows each comma."""
    return cell.count(delimiter) - cell.count(f"{delimiter} ") >= max(1, width - 1)


def _squared(filled: list[tuple[int, list[str]]], width: int) -> Batch:
    usual = max(width, Counter(len(record) for _, record in filled).most_common(1)[0][0])
    ragged = {
        number: record
        for number, record in filled
        if len(record) != width and (len(record) != usual or any(map(str.strip, record[width:])))
    }
    rows = [record if len(record) == width else (record + [""] * width)[:width] for _, record in filled]
    return Batch(np.array([number for number, _ in filled], np.int32), text_columns(rows), ragged)


def _unclosed(row: int) -> Refusal:
    return Refusal("Row %(row)s opens a quotation mark that is not closed: the file is damaged or cut short.", row=row)
