"""Importing from a program. The tables pass through the same readers and checks as a user's files."""

import csv
import io
from collections.abc import Iterable, Mapping
from dataclasses import asdict, is_dataclass
from pathlib import Path
from typing import Any

from reviews.core.models import User
from reviews.market.importing.files import Delivery
from reviews.market.importing.reporting import as_written
from reviews.market.models import Import
from reviews.market.reading import EVERY_FILE, SCHEMAS, Kind, Source


def import_tables(by: User | None = None, **tables: Any) -> Import | None:
    """Import tables by their names, as in `import_tables(actions=..., prices=...)`. `None` if nothing was new.

    A table is CSV text, a pandas frame, or rows that are dicts or the records of `calculation.records`.
    """
    sources = [source for name, table in tables.items() if (source := _source(Kind(name), table))]
    return Delivery(sources).store(by)[0] if sources else None


def import_paths(*paths: Path, by: User | None = None, **answers: str) -> Import | None:
    """Import files or folders, with the same answers for all of them."""
    return Delivery([Source(path.name, path) for path in paths], {EVERY_FILE: answers}).store(by)[0]


def _source(kind: Kind, table: Any) -> Source | None:
    if isinstance(table, str):
        return Source(f"{kind}.csv", table.encode())
    if hasattr(table, "to_parquet"):
        return Source(f"{kind}.parquet", table.to_parquet(index=False, compression=None))
    rows = [asdict(row) if is_dataclass(row) and not isinstance(row, type) else row for row in table]
    return Source(f"{kind}.csv", _as_csv(kind, rows).encode()) if rows else None


def _as_csv(kind: Kind, rows: Iterable[Mapping[str, Any]]) -> str:
    text = io.StringIO()
    writer = csv.DictWriter(text, SCHEMAS[kind].names)
    writer.writeheader()
    writer.writerows({name: as_written(value) for name, value in row.items() if name != "ref"} for row in rows)
    return text.getvalue()
