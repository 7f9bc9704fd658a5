"""What a rule proposes: the one result type of reviews and events alike."""

from dataclasses import dataclass

from calculation.choices import Option
from calculation.holdings import Change, Holding
from calculation.messages import Message
from calculation.tables import Ranking, Table
from calculation.timing import Timing
from calculation.working.lines import Working


@dataclass(frozen=True)
class Caution:
    """A warning that the checker must acknowledge. `key` is stable, and unique within its outcome."""

    key: str
    message: Message
    codes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Outcome:
    """`constituents` and `ranking` are a review's; `options` are what staff may still decide.

    `workings` show how each stock's changes came about. A revision from release 1.0 has none.
    """

    title: Message
    timing: Timing
    changes: tuple[Change, ...] = ()
    cautions: tuple[Caution, ...] = ()
    options: tuple[Option, ...] = ()
    tables: tuple[Table, ...] = ()
    constituents: tuple[Holding, ...] = ()
    ranking: Ranking | None = None
    needs_committee: bool = False
    workings: tuple[Working, ...] = ()
