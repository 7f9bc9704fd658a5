"""A table's rows as lines of JSON, and back, a few at a time."""

import base64
import json
from collections.abc import Iterator, Sequence
from datetime import date, time
from decimal import Decimal
from typing import IO, Any
from uuid import UUID

from django.db import DEFAULT_DB_ALIAS, connection, connections, models
from django.db.backends.base.base import BaseDatabaseWrapper

Table = type[models.Model]

_BATCH_BYTES = 2**21


def columns_of(table: Table) -> dict[str, "models.Field[Any, Any]"]:
    return {str(field.column): field for field in table._meta.local_concrete_fields}


def lines_of(table: Table) -> Iterator[bytes]:
    fields = columns_of(table).values()
    # A row that holds a file can be megabytes long, and one that holds JSON hundreds of kilobytes.
    kinds = {field.get_internal_type() for field in fields}
    at_once = 2 if "BinaryField" in kinds else 50 if "JSONField" in kinds else 2000
    rows = table._base_manager.order_by("pk").values_list(*(field.attname for field in fields))
    for row in rows.iterator(at_once):
        yield f"{_ENCODER.encode(row)}\n".encode()


def insert(table: Table, columns: Sequence[str], lines: IO[bytes]) -> None:
    """In SQL, because `bulk_create` would stamp the `auto_now` columns afresh."""
    fields = [columns_of(table)[name] for name in columns]
    quote, database = connection.ops.quote_name, connections[DEFAULT_DB_ALIAS]
    names, places = ", ".join(map(quote, columns)), ", ".join(["%s"] * len(fields))
    statement = f"INSERT INTO {quote(table._meta.db_table)} ({names}) VALUES ({places})"  # noqa: S608
    with connection.cursor() as cursor:
        while batch := lines.readlines(_BATCH_BYTES):
            rows = (zip(fields, json.loads(line), strict=True) for line in batch)
            cursor.executemany(statement, [[_for_database(*cell, database) for cell in row] for row in rows])


def _for_database(field: "models.Field[Any, Any]", value: object, database: BaseDatabaseWrapper) -> Any:
    # In a JSON column that must be filled, nothing is JSON's own null.
    return None if value is None and field.null else field.get_db_prep_value(field.to_python(value), database)


def _as_text(value: object) -> str:
    """Each in the form that its field's `to_python` reads. Django's own encoder would drop microseconds."""
    match value:
        case date() | time():
            return value.isoformat()
        case Decimal() | UUID():
            return str(value)
        case bytes() | memoryview():
            return base64.b64encode(value).decode()
    raise TypeError(f"A backup has no form for {type(value).__name__}")


_ENCODER = json.JSONEncoder(default=_as_text, separators=(",", ":"))
