"""What a notice says, in one language. It holds finished text, so nothing that happens later can reword it."""

import datetime as dt
from dataclasses import dataclass
from decimal import Decimal

from calculation.tables import ColumnKind

# A correction lists what it takes back as `cancel_add`, `cancel_delete` or `cancel_factor`.
CANCEL = "cancel_"


@dataclass(frozen=True)
class StatedChange:
    date: dt.date
    change: str
    code: str
    name: str
    name_ja: str
    sector: str
    factor: Decimal | None
    capping_ratio: Decimal | None
    planned_factor: Decimal | None
    previous_factor: Decimal | None
    previous_capping_ratio: Decimal | None
    reason: str
    explanation: str
    clause: str
    quantity: Decimal | None = None
    previous_quantity: Decimal | None = None
    parent: str | None = None
    reference_price: Decimal | None = None


@dataclass(frozen=True)
class StatedColumn:
    key: str
    label: str
    kind: ColumnKind


@dataclass(frozen=True)
class StatedTable:
    key: str
    title: str
    columns: tuple[StatedColumn, ...]
    rows: tuple[dict[str, str | None], ...]
    note: str

    @property
    def text(self) -> str:
        """The words of a table that is a single cell of text, and so is set as a paragraph."""
        if len(self.columns) == len(self.rows) == 1 and self.columns[0].kind == ColumnKind.TEXT:
            return self.rows[0].get(self.columns[0].key) or ""
        return ""


@dataclass(frozen=True)
class Part:
    """What a notice says about one proposal. The heading shows only where several share the notice."""

    heading: str
    paragraphs: tuple[str, ...]
    tables: tuple[StatedTable, ...]
    notes: tuple[str, ...]


@dataclass(frozen=True)
class Letter:
    """The notice as people read it, with every heading and figure written out."""

    parts: tuple[Part, ...]
    closing: tuple[str, ...] = ()
    issuer: str = ""
    contact: str = ""
    disclaimer: str = ""


@dataclass(frozen=True)
class Content:
    """`subjects` names each decision in the notice, and `corrects` the notices that it corrects.

    `changes` and `tables` are for programs, and `letter` is for people. A notice of release 1.0 has no letter.
    """

    number: str
    language: str
    index: str
    index_name: str
    factor_name: str
    kind: str
    title: str
    subjects: tuple[str, ...]
    published_at: dt.datetime
    base_date: dt.date | None
    effective_dates: tuple[dt.date, ...]
    summary: str
    corrects: tuple[str, ...]
    exceptions: tuple[str, ...]
    changes: tuple[StatedChange, ...]
    tables: tuple[StatedTable, ...]
    remark: str
    letter: Letter | None = None

    def name_of(self, change: StatedChange) -> str:
        return (change.name_ja or change.name) if self.language == "ja" else (change.name or change.name_ja)
