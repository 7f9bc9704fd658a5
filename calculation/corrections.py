"""Putting a published decision right. What has not taken effect is replaced; what has is mended going forward."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date

from calculation.choices import Choice
from calculation.holdings import Change, ChangeKind, Holding, Reason
from calculation.messages import Message, message
from calculation.notice_periods import ADVISED_NOTICE, OTHER_NOTICE
from calculation.outcome import Outcome
from calculation.situation import Situation
from calculation.tables import STOCK_COLUMN, Column, ColumnKind, Table
from calculation.timing import Timing

Substance = tuple[date, str, ChangeKind, Holding | None]

KIND_NAMES = {
    ChangeKind.ADD: message("Addition"),
    ChangeKind.DELETE: message("Deletion"),
    ChangeKind.FACTOR: message("Factor change"),
}
_MENDS = Reason("correction", message("Mends a change that took effect on facts that have since been corrected."))


@dataclass(frozen=True)
class Published:
    """The changes that stand, and the choices behind them. Those before `open_from` cannot be undone."""

    changes: tuple[Change, ...]
    open_from: date
    choices: tuple[Choice, ...] = ()

    @property
    def still_to_come(self) -> list[Change]:
        return [change for change in self.changes if change.date >= self.open_from]


def substance(changes: Iterable[Change]) -> set[Substance]:
    """What the changes do, whatever their wording."""
    return {(change.date, change.code, change.kind, change.holding) for change in changes}


def differences(published: Published, changes: Iterable[Change]) -> set[Substance]:
    return substance(published.still_to_come) ^ substance(changes)


def correct(situation: Situation, title: Message, published: Published, revised: Outcome | None) -> Outcome:
    """The outcome that leads from what was published to what the rules now give, which may be nothing.

    `situation` leaves the published changes out. The result restates every change that is still to come.
    """
    changes = _way_forward(situation, published, revised.changes if revised else ())
    timing = _timing(situation, published, changes, revised)
    kept = substance(changes)
    voided = [change for change in published.still_to_come if not substance([change]) <= kept]
    outcome = revised or Outcome(title, timing)
    return replace(
        outcome,
        title=message("Correction: %(title)s", title=revised.title if revised else title),
        timing=timing,
        changes=changes,
        tables=(*([_voided_table(voided)] if voided else []), *outcome.tables),
    )


def _way_forward(situation: Situation, published: Published, wanted: tuple[Change, ...]) -> tuple[Change, ...]:
    day = published.open_from
    done = [change for change in published.changes if change.date < day]
    held = situation.with_changes(done).holdings(day)
    due = situation.with_changes(wanted).holdings(day)
    restated = {change.code: change for change in wanted if change.date <= day}
    mending = [
        _step(day, code, held.get(code), due.get(code), restated.get(code))
        for code in sorted(restated.keys() | {change.code for change in done})
        if held.get(code) != due.get(code) or (code in restated and restated[code].date == day and code in due)
    ]
    return (*mending, *(change for change in wanted if change.date > day))


def _step(day: date, code: str, held: Holding | None, due: Holding | None, wanted: Change | None) -> Change:
    kind = ChangeKind.ADD if held is None else ChangeKind.DELETE if due is None else ChangeKind.FACTOR
    if wanted and wanted.kind == kind:
        return wanted if wanted.date == day else replace(wanted, date=day, holding=due)
    return Change(day, code, kind, _MENDS, due, previous=held)


def _timing(situation: Situation, published: Published, changes: Iterable[Change], revised: Outcome | None) -> Timing:
    """Notice runs to the first day on which the correction differs from what was published."""
    differing = differences(published, changes)
    if revised and not differing:
        return revised.timing
    first = min((day for day, *_ in differing), default=published.open_from)
    edition = situation.edition(first)
    # What the rule newly calls for needs the rule's own notice. Calling a change off, or mending one, does not.
    days = revised.timing.notice_days if revised and differing & substance(revised.changes) else edition[OTHER_NOTICE]
    base_date = revised.timing.base_date if revised else None
    return Timing.with_notice(situation.calendar, first, days, advised=edition[ADVISED_NOTICE], base_date=base_date)


def _voided_table(voided: list[Change]) -> Table:
    return Table(
        "voided",
        message("Announced changes that no longer stand"),
        (
            Column("date", message("Date"), ColumnKind.TEXT),
            STOCK_COLUMN,
            Column("change", message("Change"), ColumnKind.TEXT),
            Column("factor", message("Factor")),
        ),
        tuple(
            {
                "date": change.date.isoformat(),
                "code": change.code,
                "change": KIND_NAMES[change.kind],
                "factor": f"{change.holding.factor:f}" if change.holding else None,
            }
            for change in voided
        ),
    )
