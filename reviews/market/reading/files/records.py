"""JSON: a list of objects, bare or under one key as J-Quants sends it, one object to a line, or a pandas frame.

Decoded whole, JSON takes many times its size. So it is decoded a piece at a time, and the cells wait in a temporary
file until the text has been let go.
"""

import re
import weakref
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, count, islice
from tempfile import SpooledTemporaryFile
from typing import IO, Any, TypeVar

import msgspec
import pyarrow as pa

from calculation.messages import Refusal, message
from reviews.market import arrays
from reviews.market.reading import limits
from reviews.market.reading.cells.text import shown
from reviews.market.reading.files.sheets import CELLS_IN_A_BATCH, Batch, Sheet, numbered
from reviews.market.reading.inquiry import Inquiry

Decoded = TypeVar("Decoded")
Record = dict[str, Any]
Columns = dict[str, list[Any]]

PIECE = limits.MB
_MOST_CUTS_TRIED = 2_000
_SPOOLED_IN_MEMORY = 16 * limits.MB
_UNREADABLE = (msgspec.DecodeError, RecursionError, UnicodeError)
# Numbers stay as they were written, so no digit passes through a float.
_RECORD = msgspec.json.Decoder(Record, float_hook=str)
_RECORDS = msgspec.json.Decoder(list[Record], float_hook=str)
_ROWS = msgspec.json.Decoder(list[list[Any]], float_hook=str)
_RAW = msgspec.json.Decoder(msgspec.Raw)
# Where one item may end and the next begin. A place within an item or a string shows itself by not decoding.
_BETWEEN_RECORDS, _BETWEEN_ROWS, _BETWEEN_CELLS = map(re.compile, (rb"}\s*(,)", rb"]\s*(,)", rb"(,)"))
_BETWEEN_DOCUMENTS = re.compile(rb"[}\]]\s*()[{\[]")
_OPENS_RECORDS = re.compile(rb"\[\s*{")


def json_sheet(content: bytes, inquiry: Inquiry) -> Sheet | None:
    """Rows are numbered from the first record. `None` is a reply with no records, as on a holiday."""
    if content.count(b",") + content.count(b"\n") > limits.JSON_VALUES:
        raise Refusal("A JSON file may hold at most %(limit)s values. Split it.", limit=f"{limits.JSON_VALUES:,}")
    spool = SpooledTemporaryFile(_SPOOLED_IN_MEMORY)  # noqa: SIM115 (it lives as long as the sheet)
    keys: dict[str, None] = {}
    parts: list[tuple[pa.Schema, int]] = []
    rows = 0

    def below(_header: int) -> Iterator[Batch]:
        return _batches(spool, parts, list(keys))

    weakref.finalize(below, spool.close)
    try:
        for columns in _columns(content, inquiry):
            keys.update(dict.fromkeys(columns))
            limits.check_columns(len(keys))
            cells = pa.record_batch({key: _as_texts(column) for key, column in columns.items()})
            rows += len(cells)
            parts.append((cells.schema, spool.write(cells.serialize())))
            limits.Budget().spend(unpacked_bytes=spool.tell())  # records with few keys in common make a sparse table
    except _UNREADABLE as error:
        raise Refusal("The JSON is damaged, cut short or not a list of records: %(detail)s", detail=error) from None
    return Sheet([list(keys)], below, json_rows=rows) if keys else None


def _batches(spool: IO[bytes], parts: list[tuple[pa.Schema, int]], keys: list[str]) -> Iterator[Batch]:
    spool.seek(0)
    first = 1
    for schema, size in parts:
        cells = pa.ipc.read_record_batch(pa.py_buffer(spool.read(size)), schema)
        present, empty = dict(zip(schema.names, cells.columns, strict=True)), arrays.texts([""] * len(cells))
        yield Batch(numbered(first, len(cells)), [present.get(key, empty) for key in keys])
        first += len(cells)


def _as_texts(cells: list[Any]) -> pa.Array:
    return arrays.texts(["" if cell is None else str(cell) for cell in cells])


def _columns(content: bytes, inquiry: Inquiry) -> Iterator[Columns]:
    """The file's cells, some rows at a time."""
    groups = _documents(content)
    opening = list(islice(groups, 2))
    is_alone = len(opening) == len(opening[0]) == 1
    groups = chain(opening, groups)
    if _opens_with(opening[0][0], b"["):
        yield from _transposed(_gathered(groups, _records))
        return
    first = _members(opening[0][0])
    if is_alone and first.keys() >= {"columns", "data"}:
        names = msgspec.json.decode(_small(first["columns"]), type=list[str])
        pieces = _pieces(first["data"], _BETWEEN_ROWS, _ROWS)
        yield from _transposed([dict(zip(names, row, strict=False)) for row in rows] for rows in pieces)
    elif is_alone and len(first) > 1 and all(_opens_with(value, b"{") for value in first.values()):
        yield from _side_by_side(first)
    elif key := _key_of_the_records(first):
        yield from _transposed(_paged_records(groups, key, inquiry))
    else:
        yield from _transposed(_gathered(groups, lambda line: [[_RECORD.decode(_small(line))]]))


def _key_of_the_records(first: dict[str, msgspec.Raw]) -> str | None:
    if list(first) == ["message"]:
        reply = shown(str(msgspec.json.decode(_small(first["message"]))))
        raise Refusal("This is a server's error message, not data: “%(reply)s”.", reply=reply)
    lists = [key for key, value in first.items() if _opens_with(value, b"[")]
    if len(lists) > 1:
        lists = [key for key in lists if _OPENS_RECORDS.match(memoryview(first[key]))]
        lists = ["data"] if "data" in lists else lists
    return lists[0] if len(lists) == 1 else None


def _paged_records(groups: Iterable[list[msgspec.Raw]], key: str, inquiry: Inquiry) -> Iterator[list[Record]]:
    has_more = False

    def records_of(page: msgspec.Raw) -> Iterator[list[Record]]:
        nonlocal has_more
        members = _members(page)
        has_more = bytes(members.get("pagination_key", b"null")) not in {b"null", b'""'}
        return _records(members.get(key, msgspec.Raw(b"null")))

    yield from _gathered(groups, records_of)
    if has_more:
        inquiry.warn(message("This is one page of a longer download. Make sure that the other pages are loaded too."))


def _gathered(
    groups: Iterable[list[msgspec.Raw]], records_of: Callable[[msgspec.Raw], Iterable[list[Record]]]
) -> Iterator[list[Record]]:
    """The records of each group of documents. Only a group's last document can be a long one."""
    for *short, last in groups:
        yield [record for document in short for records in records_of(document) for record in records]
        yield from records_of(last)


def _transposed(pieces: Iterable[list[Record]]) -> Iterator[Columns]:
    for records in filter(any, pieces):
        keys = dict.fromkeys(chain.from_iterable(records))
        limits.check_columns(len(keys))
        size = CELLS_IN_A_BATCH // len(keys)
        for start in range(0, len(records), size):
            some = records[start : start + size]
            yield {key: [record.get(key) for record in some] for key in keys}


def _side_by_side(frame: dict[str, msgspec.Raw]) -> Iterator[Columns]:
    """A frame that pandas wrote column by column, each cell under its row's label."""
    size = max(PIECE // len(frame), 1)
    cells = {
        name: chain.from_iterable(map(dict.items, _pieces(column, _BETWEEN_CELLS, _RECORD, size)))
        for name, column in frame.items()
    }
    rows, is_ragged = max(CELLS_IN_A_BATCH // 10 // len(frame), 1), False
    while any((some := {name: dict(islice(column, rows)) for name, column in cells.items()}).values()):
        if is_ragged:
            raise Refusal("The columns of the JSON do not have the same rows. Save it as records.")
        labels = dict.fromkeys(chain.from_iterable(some.values()))
        is_ragged = any(len(column) != len(labels) for column in some.values())
        yield {name: list(map(column.get, labels)) for name, column in some.items()}


def _records(array: msgspec.Raw) -> Iterator[list[Record]]:
    return _pieces(array, _BETWEEN_RECORDS, _RECORDS)


def _documents(content: bytes) -> Iterator[list[msgspec.Raw]]:
    """In groups, as views of the content. Most files are a single document."""
    try:
        return iter([[_RAW.decode(content)]])
    except msgspec.DecodeError:
        return _cut(memoryview(content), _BETWEEN_DOCUMENTS, _RAW.decode_lines, PIECE)


def _pieces(
    container: msgspec.Raw, between: re.Pattern[bytes], decoder: "msgspec.json.Decoder[Decoded]", size: int = 0
) -> Iterator[Decoded]:
    """An array as several shorter arrays, or an object as several smaller ones."""
    text = memoryview(container)
    if len(text) <= (size or PIECE):
        return iter([decoder.decode(text)])
    opener, closer = bytes(text[:1]), bytes(text[-1:])
    return _cut(text[1:-1], between, lambda piece: decoder.decode(opener + _small(piece) + closer), size or PIECE)


def _cut(
    text: memoryview, between: re.Pattern[bytes], decode: Callable[[memoryview], Decoded], size: int
) -> Iterator[Decoded]:
    """Decode the text in pieces of at least `size`, each ending at the first place that leaves it whole."""
    start = 0
    while start < len(text):
        cuts = chain((found.span(1) for found in between.finditer(text, start + size)), [(len(text), len(text))])
        for tried, (end, following) in enumerate(cuts):
            try:
                piece = decode(text[start:end])
            except msgspec.DecodeError as error:
                if end == len(text) or tried == _MOST_CUTS_TRIED or isinstance(error, msgspec.ValidationError):
                    raise
            else:
                start = following
                break
        yield piece


class _Key(str):
    """A key that is counted as it is decoded."""

    __slots__ = ()


def _members(document: msgspec.Raw) -> dict[str, msgspec.Raw]:
    counter = count(1)

    def counted(_type: type, key: str) -> _Key:
        limits.check_columns(next(counter))
        return _Key(key)

    members = msgspec.json.decode(document, type=dict[_Key, msgspec.Raw], dec_hook=counted)
    return {str(key): value for key, value in members.items()}


def _small(text: msgspec.Raw | memoryview) -> bytes:
    if len(text) > PIECE + 2 * limits.LINE_BYTES:
        raise Refusal("A record of the JSON is longer than %(limit)s MB.", limit=limits.LINE_BYTES // limits.MB)
    return bytes(text)


def _opens_with(value: msgspec.Raw, bracket: bytes) -> bool:
    return memoryview(value)[:1] == bracket
