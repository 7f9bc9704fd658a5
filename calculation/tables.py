"""Figures laid out for readers, in a form that pages can show without knowing the index."""

from dataclasses import dataclass, field
from enum import StrEnum

from calculation.holdings import Reason
from calculation.messages import Message, message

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


STOCK_COLUMN = Column("code", message("Stock"), ColumnKind.STOCK)

# The key of the table by which a review that balances sectors gets a sector ranking. It has a row for each sector, and
# the columns `sector`, `group`, `appropriate`, `before`, `gap_before`, `after` and `gap_after`.
SECTORS = "sectors"


class Verdict(StrEnum):
    ADDED = "added"
    DELETED = "deleted"
    KEPT = "kept"
    WAITING = "waiting"
    OUTSIDE = "outside"
    INELIGIBLE = "ineligible"


@dataclass(frozen=True)
class Rival:
    """The stock that the review chose instead of another, and the `ground` on which it came first."""

    code: str
    ground: Message


@dataclass(frozen=True)
class Standing:
    """One stock's place in a review. `figures` go by the ranking's column keys.

    `is_constituent` holds on the base date. A stock `changes_anyway` if another decision adds or removes it by the
    effective date. It `is_available` if the review left it alone, but its sector's turn could add or delete it.
    """

    code: str
    rank: int | None
    is_constituent: bool
    verdict: Verdict
    reason: Reason
    sector: Message | None = None
    figures: dict[str, Cell] = field(default_factory=dict)
    stays_in_a_buffer: bool = False
    rival: Rival | None = None
    changes_anyway: bool = False
    is_available: bool = False


@dataclass(frozen=True)
class Queue:
    """The stocks that the rules would add and delete next, in that order. `note` says what would have to give."""

    next_in: tuple[str, ...]
    next_out: tuple[str, ...]
    note: Message


@dataclass(frozen=True)
class Cutoff:
    """A line under `rank`. Where it closes a buffer zone, `buffer_from` is the zone's first rank."""

    rank: int
    label: Message
    buffer_from: int | None = None


class ChartKind(StrEnum):
    """A ladder has a named rung for each stock, in rank order, with the cut-offs between the rungs."""

    SCATTER = "scatter"
    BARS = "bars"
    LADDER = "ladder"


@dataclass(frozen=True)
class Guide:
    """A line across a chart at `value` on the y axis or, if `vertical`, on the x axis."""

    label: Message
    value: str
    vertical: bool = False


@dataclass(frozen=True)
class Boundary:
    """A curve through `points`, each an x and a y, that parts the stocks above a cut-off from those below."""

    label: Message
    points: tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class Chart:
    """The columns `series` against the column `x`, of the outcome's table `table` or, without one, of the ranking.

    `answer` replies to the `question` in a sentence. `limit` keeps to the first rows and the stocks `named`, which
    a scatter chart labels. `logarithmic` names the columns drawn on such a scale, and `zooms` the ranks to zoom to.
    """

    key: str
    question: Message
    kind: ChartKind
    x: str
    series: tuple[str, ...]
    table: str | None = None
    guides: tuple[Guide, ...] = ()
    limit: int | None = None
    logarithmic: tuple[str, ...] = ()
    note: Message | None = None
    answer: Message | None = None
    boundaries: tuple[Boundary, ...] = ()
    named: tuple[str, ...] = ()
    zooms: tuple[int, ...] = ()


@dataclass(frozen=True)
class Ranking:
    """Ranked stocks first, best first; then the unranked ones.

    `measure` is the column that decides the order, and `tables` names the outcome's tables to read beside it.
    A ranking that release 1.0 stored has no `queue`.
    """

    title: Message
    columns: tuple[Column, ...]
    cutoffs: tuple[Cutoff, ...]
    standings: tuple[Standing, ...]
    measure: str = ""
    charts: tuple[Chart, ...] = ()
    tables: tuple[str, ...] = ()
    queue: Queue | None = None
