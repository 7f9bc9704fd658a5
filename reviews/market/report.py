"""What an import did, or would do, in a form that can be stored and shown in either language."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from calculation.levels.gate.summary import CloseSummary
from calculation.messages import Message, Refusal, message


@dataclass(frozen=True)
class Recognised:
    """`span` is the first and the last date of its rows. An import from release 1.0 has none."""

    file: str
    layout: Message
    table: Message
    rows: int
    assumptions: tuple[Message, ...] = ()
    span: tuple[date, date] | None = None

    def overlaps(self, first: date, last: date) -> bool:
        return self.span is None or (self.span[0] <= last and first <= self.span[1])


@dataclass(frozen=True)
class Tally:
    table: Message
    new: int = 0
    changed: int = 0
    removed: int = 0
    unchanged: int = 0


@dataclass(frozen=True)
class Difference:
    """One cell that differs from the stored one. Without a `column`, the whole row is removed."""

    table: Message
    row: str
    column: Message | None = None
    before: str = ""
    after: str = ""


@dataclass(frozen=True)
class WarningGroup:
    heading: Message
    count: int
    examples: tuple[Message, ...]


@dataclass(frozen=True)
class Choice:
    """An answer that the user gave about a file."""

    file: str
    question: Message
    answer: Message


@dataclass(frozen=True)
class Report:
    """`differences` holds the first few of each table; `settled` counts the warnings whose cause has gone."""

    files: tuple[Recognised, ...] = ()
    choices: tuple[Choice, ...] = ()
    tallies: tuple[Tally, ...] = ()
    differences: tuple[Difference, ...] = ()
    warnings: tuple[WarningGroup, ...] = ()
    settled: int = 0

    @property
    def changes_anything(self) -> bool:
        return any(tally.new or tally.changed or tally.removed for tally in self.tallies)

    @property
    def warning_count(self) -> int:
        return sum(group.count for group in self.warnings)


@dataclass(frozen=True)
class Asked:
    """A reader's question, kept so that a web process can ask it without reading the file."""

    file: str
    key: str
    prompt: Message
    choices: tuple[tuple[str, Message], ...] = ()
    input: str = "text"
    required: bool = True
    answer: str = ""
    suggestion: str = ""
    is_open: bool = False


@dataclass(frozen=True)
class Forecast:
    """What an import would do to one index's closes.

    It would publish `count` of them: `levels` lists the last few, and `latest` is the very last in detail. It would
    hold the close of `held_on` for `causes`, and show `errors` published closes to be wrong.
    """

    index: Message
    count: int = 0
    levels: tuple[tuple[date, Decimal], ...] = ()
    latest: CloseSummary | None = None
    held_on: date | None = None
    held: CloseSummary | None = None
    causes: tuple[Message, ...] = ()
    errors: int = 0


@dataclass(frozen=True)
class Preview:
    """What importing some files would do after import `base`. `fingerprint` names those changes exactly."""

    base: int
    report: Report
    faults: tuple[Message, ...] = ()
    questions: tuple[Asked, ...] = ()
    fingerprint: str = ""
    codes: tuple[str, ...] = ()
    was_stale: bool = False
    closes: tuple[Forecast, ...] = ()

    @property
    def publishes(self) -> bool:
        return any(forecast.count for forecast in self.closes)

    @property
    def can_be_imported(self) -> bool:
        return bool(self.fingerprint) and self.report.changes_anything


class StalePreview(Refusal):
    def __init__(self) -> None:
        super().__init__(message("Other data were imported since the preview, and these files would now do otherwise."))
