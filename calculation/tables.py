"""Figures laid out for readers, in a form that pages can show without knowing the index."""

from dataclasses import dataclass, field
from enum import StrEnum

from calculation.holdings import Reason
from calculation.messages import Message

# Numbers are plain decimal text; `None` is a figure that does not exist.
Cell = str | Message | None


class ColumnKind(StrEnum):
    TEXT = "text"
    STOCK = "stock"
    NUMBER = "number"
    SIGNED = "signed"
    YEN = "yen"
    PERCENT = "percent"


@dataclass(frozen=True)
class Column:
    """A `STOCK` cell holds a code; a `PERCENT` cell holds the percentage, so 35 means 35%."""

    key: str
    label: Message
    kind: ColumnKind = ColumnKind.NUMBER


@dataclass(frozen=True)
class Table:
    key: str
    title: Message
    columns: tuple[Column, ...]
    rows: tuple[dict[str, Cell], ...]
    note: Message | None = None


class Verdict(StrEnum):
    ADDED = "added"
    DELETED = "deleted"
    KEPT = "kept"
    WAITING = "waiting"
    OUTSIDE = "outside"
    INELIGIBLE = "ineligible"


@dataclass(frozen=True)
class Standing:
    """One stock's place in a review. `figures` go by the ranking's column keys."""

    code: str
    rank: int | None
    is_constituent: bool
    verdict: Verdict
    reason: Reason
    sector: Message | None = None
    figures: dict[str, Cell] = field(default_factory=dict)


@dataclass(frozen=True)
class Cutoff:
    """A line under `rank`. Where it closes a buffer zone, `buffer_from` is the zone's first rank."""

    rank: int
    label: Message
    buffer_from: int | None = None


@dataclass(frozen=True)
class Ranking:
    """Ranked stocks first, best first; then the unranked ones."""

    title: Message
    columns: tuple[Column, ...]
    cutoffs: tuple[Cutoff, ...]
    standings: tuple[Standing, ...]
