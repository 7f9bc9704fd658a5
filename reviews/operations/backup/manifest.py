"""The format of a backup: a zip file with a manifest and, for each table, one JSON array a line.

Every later version must restore every earlier format, so a change here needs a new number and keeps the old reader.
"""

from dataclasses import dataclass
from datetime import datetime

FORMAT = 1
MANIFEST = "indexdesk-backup.json"

# An app's label and the name of one of its migrations.
MigrationKey = tuple[str, str]


@dataclass(frozen=True)
class TableFile:
    """`last_id` is the highest id ever given out. The log may name a row that has since been deleted."""

    columns: tuple[str, ...]
    rows: int
    sha256: str
    last_id: int | None


@dataclass(frozen=True)
class Manifest:
    """`demo_clock` is the text of a demo folder's clock. A real site has none."""

    format: int
    taken_at: datetime
    demo_clock: str | None
    migrations: frozenset[MigrationKey]
    tables: dict[str, TableFile]

    @property
    def rows(self) -> int:
        return sum(table.rows for table in self.tables.values())


def path_of(table: str) -> str:
    return f"tables/{table}.jsonl"
