"""JSON: a list of objects, bare or under one key as J-Quants sends it, or one object to a line."""

from collections.abc import Iterable, Iterator
from typing import Any

import msgspec

from calculation.messages import Refusal, message
from reviews.market.reading import limits
from reviews.market.reading.cells.text import shown
from reviews.market.reading.files.sheets import CELLS_IN_A_BATCH, Batch, Sheet, numbered, text_columns
from reviews.market.reading.inquiry import Inquiry

# Numbers stay as they were written, so no digit passes through a float.
_RECORD = msgspec.json.Decoder(dict[str, Any], float_hook=str)
_UNREADABLE = (msgspec.DecodeError, RecursionError, UnicodeError)


def json_sheet(content: bytes, inquiry: Inquiry) -> Sheet:
    """Rows are numbered from the first record."""
    if content.count(b",") + content.count(b"\n") > limits.JSON_VALUES:
        raise Refusal("A JSON file may hold at most %(limit)s values. Split it.", limit=f"{limits.JSON_VALUES:,}")
    try:
        records = _records(content, inquiry)
        keys: dict[str, Any] = {}
        for record in records:
            keys |= _RECORD.decode(record)
            limits.check_columns(len(keys))
    except _UNREADABLE as error:
        raise Refusal("The JSON is damaged, cut short or not a list of records: %(detail)s", detail=error) from None

    def below(_header: int) -> Iterator[Batch]:
        size = CELLS_IN_A_BATCH // len(keys)
        for start in range(0, len(records), size):
            decoded = map(_RECORD.decode, records[start : start + size])
            rows = [["" if (cell := record.get(key)) is None else str(cell) for key in keys] for record in decoded]
            yield Batch(numbered(start + 1, len(rows)), text_columns(rows))

    return Sheet([list(keys)], below)


def _records(content: bytes, inquiry: Inquiry) -> list[msgspec.Raw]:
    documents = _documents(content)
    if _opening(documents[0]) == b"[":
        return [record for document in documents for record in _items(document)]
    first = _members(documents[0])
    if len(documents) == 1 and (rows := _from_columns(first)):
        return rows
    lists = [key for key, value in first.items() if _opening(value) == b"["]
    if len(lists) > 1:
        lists = [key for key in lists if any(_opening(item) == b"{" for item in _items(first[key])[:1])]
        lists = ["data"] if "data" in lists else lists
    if len(lists) != 1:
        if list(first) == ["message"]:
            reply = shown(str(msgspec.json.decode(first["message"])))
            raise Refusal("This is a server's error message, not data: “%(reply)s”.", reply=reply)
        return documents
    if bytes(_members(documents[-1]).get("pagination_key", b"null")) not in {b"null", b'""'}:
        inquiry.warn(message("This is one page of a longer download. Make sure that the other pages are loaded too."))
    return [record for page in documents for record in _items(_members(page).get(lists[0], msgspec.Raw(b"null")))]


def _from_columns(members: dict[str, msgspec.Raw]) -> list[msgspec.Raw]:
    """The records of a frame that pandas wrote column by column, or as `columns` and `data`."""
    rows: Iterable[Iterable[tuple[str, msgspec.Raw]]] = ()
    if members.keys() >= {"columns", "data"}:
        names = msgspec.json.decode(members["columns"], type=list[str])
        rows = (zip(names, _items(row), strict=False) for row in _items(members["data"]))
    elif len(members) > 1 and all(_opening(value) == b"{" for value in members.values()):
        limits.check_columns(len(members))
        columns = {name: _members(value) for name, value in members.items()}
        labels = dict.fromkeys(label for column in columns.values() for label in column)
        rows = (((name, cells[label]) for name, cells in columns.items() if label in cells) for label in labels)
    return [msgspec.Raw(msgspec.json.encode(dict(row))) for row in rows]


def _opening(value: msgspec.Raw) -> bytes:
    return bytes(memoryview(value)[:1])


def _documents(content: bytes) -> list[msgspec.Raw]:
    return msgspec.json.Decoder(msgspec.Raw).decode_lines(content)


def _items(document: msgspec.Raw) -> list[msgspec.Raw]:
    return msgspec.json.decode(document, type=list[msgspec.Raw])


def _members(document: msgspec.Raw) -> dict[str, msgspec.Raw]:
    return msgspec.json.decode(document, type=dict[str, msgspec.Raw])
