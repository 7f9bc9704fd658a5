"""Putting a published decision right. What has not taken effect is replaced; what has is corrected going forward.

`correct` is the one comparison of a notice with what the rules now give. It covers all that `substance` holds.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date

from calculation.choices import Choice, move_date
from calculation.holdings import Change, ChangeKind, Holding, Reason, SpinOffTerms, last_changes
from calculation.messages import Message, message
from calculation.notice_periods import ADVISED_NOTICE, OTHER_NOTICE
from calculation.outcome import Outcome
from calculation.records import ActionKind
from calculation.reviewing.discretion import moved_to
from calculation.situation import Situation
from calculation.tables import STOCK_COLUMN, Column, ColumnKind, Table
from calculation.timing import Timing

Substance = tuple[date, str, ChangeKind, Holding | None, SpinOffTerms | None]
_Held = tuple[Holding, SpinOffTerms | None]

KIND_NAMES = {
    ChangeKind.ADD: message("Addition"),
    ChangeKind.DELETE: message("Deletion"),
    ChangeKind.FACTOR: message("Factor change"),
}
_CORRECTS = Reason(
    "correction", message("Corrects an earlier change, because the facts behind it have since been corrected.")
)


@dataclass(frozen=True)
class Published:
    """The changes that stand, and the choices behind them. Those before `open_from` cannot be undone.

    `raised_for` is what `open_from` was when the correction was raised. A revision from release 1.0 has none.
    """

    changes: tuple[Change, ...]
    open_from: date
    choices: tuple[Choice, ...] = ()
    raised_for: date | None = None

    @property
    def still_to_come(self) -> list[Change]:
        return [change for change in self.changes if change.date >= self.open_from]

    @property
    def in_effect(self) -> list[Change]:
        return [change for change in self.changes if change.date < self.open_from]

    @property
    def when_raised(self) -> "Published":
        return replace(self, open_from=self.raised_for or self.open_from)


def substance(changes: Iterable[Change]) -> set[Substance]:
    """What the changes do, whatever their wording."""
    return {(change.date, change.code, change.kind, change.holding, change.spin_off) for change in changes}


def differences(published: Published, changes: Iterable[Change]) -> set[Substance]:
    return substance(published.still_to_come) ^ substance(changes)


def last_word(changes: Iterable[Change]) -> list[Change]:
    """What a decision's standing changes finally say of each stock, less what a correction has undone."""
    return [change for change in last_changes(changes).values() if change.reason.key != _CORRECTS.key]


def correct(
    situation: Situation, title: Message, published: Published, revised: Outcome | None, choices: Sequence[Choice] = ()
) -> Outcome:
    """The outcome that leads from what was published to what the rules now give, which may be nothing.

    `situation` leaves the published changes out, and `choices` are the correction's. The steps:

    1. Leave the dates of what was in effect when the correction was raised as they were.
    2. Find the way forward from today: undo or correct what is in effect, and restate every change still to come.
    3. Find the way forward from the day on which it was raised. Its first difference from the notice is the timing's
       `due_on`, which therefore stays as the days pass. Without one, the notice still holds.
    4. List the announced changes that are voided, or those that stand because the correction came too late.
    """
    wanted = _keeping_dates_in_effect(published, revised.changes if revised else ())
    day = _first_day(situation, published, choices)
    changes = _way_forward(situation, published, wanted, day)

    raised = published.when_raised
    when_raised = _way_forward(situation, raised, wanted, _first_day(situation, raised, published.choices))
    differing = differences(raised, when_raised) or differences(published, changes)
    due_on = min((dated for dated, *_ in differing), default=None)

    timing = replace(_timing(situation, published, changes, revised, day), due_on=due_on)
    outcome = revised or Outcome(title, timing, options=(move_date(),) if changes else ())
    return replace(
        outcome,
        title=message("Correction: %(title)s", title=outcome.title),
        timing=timing,
        changes=changes,
        tables=(*_tables(published, changes, due_on), *outcome.tables),
    )


def _keeping_dates_in_effect(published: Published, wanted: Iterable[Change]) -> list[Change]:
    """A change that is in effect is not made again because its cause has another date now.

    A split's factor and a spun-off company are exceptions: the prices follow the new date, so they must too.
    """
    if published.raised_for is None:
        return list(wanted)
    dates = {
        (change.code, change.kind, change.holding): change.date
        for change in last_changes(published.changes).values()
        if change.date < published.raised_for and not change.spin_off and change.reason.key != ActionKind.SPLIT
    }
    return [
        replace(change, date=dates.get((change.code, change.kind, change.holding), change.date)) for change in wanted
    ]


def _first_day(situation: Situation, published: Published, choices: Sequence[Choice]) -> date:
    """When what is in effect can be corrected: the first open day, or a later one to which staff moved it."""
    if published.raised_for is None or not published.in_effect:
        return published.open_from
    return max(published.open_from, moved_to(situation, choices) or date.min)


def _way_forward(situation: Situation, published: Published, wanted: list[Change], day: date) -> tuple[Change, ...]:
    """The steps on `day` from what the notice has done to what is wanted by then, and the wanted changes after it."""
    done = {change.code for change in published.in_effect}
    held, due = _held(situation, published.in_effect, day), _held(situation, wanted, day)
    restated = {change.code: change for change in wanted if change.date <= day}
    stated_for_the_day = {code for code, change in restated.items() if change.date == day and code in due}
    if published.raised_for:
        stated_for_the_day -= done
    steps = [
        _step(day, code, held.get(code), due.get(code), restated.get(code))
        for code in sorted(restated.keys() | done)
        if held.get(code) != due.get(code) or code in stated_for_the_day
    ]
    return (*steps, *(change for change in wanted if change.date > day))


def _held(situation: Situation, changes: Iterable[Change], day: date) -> dict[str, _Held]:
    """All that the index holds on `day` after the changes, spun-off companies included."""
    after = situation.with_changes(changes)
    temporary = after.membership.held_temporarily(day).values()
    held: dict[str, _Held] = {entry.code: (entry.holding, entry.spin_off) for entry in temporary if entry.holding}
    return held | {code: (holding, None) for code, holding in after.holdings(day).items()}


def _step(day: date, code: str, held: _Held | None, due: _Held | None, wanted: Change | None) -> Change:
    (previous, old_terms), (holding, terms) = held or (None, None), due or (None, None)
    kind = ChangeKind.FACTOR
    if previous is None:
        kind = ChangeKind.ADD
    elif holding is None:
        kind = ChangeKind.DELETE
    if wanted and wanted.kind == kind:
        return wanted if wanted.date == day else replace(wanted, date=day, holding=holding)
    return Change(day, code, kind, _CORRECTS, holding, previous, spin_off=terms or old_terms)


def _timing(
    situation: Situation, published: Published, changes: Sequence[Change], revised: Outcome | None, day: date
) -> Timing:
    """It takes effect with its own first change, and must be out in time for each difference from the notice.

    What the rule newly calls for needs the rule's own notice. Calling a change off, or correcting one, does not.
    """
    differing = differences(published, changes)
    by_rule = substance(revised.changes) & (differing or substance(changes)) if revised else set()
    first = min((dated for dated, *_ in differing), default=day)
    effective_date = min((change.date for change in changes), default=first)
    earliest = min(first, effective_date) if differing else effective_date
    periods = [(earliest, situation.edition(earliest)[OTHER_NOTICE])]
    if revised and by_rule:
        periods.append((min(dated for dated, *_ in by_rule), revised.timing.notice_days))
    start, days = min(periods, key=lambda period: (situation.calendar.before(*period), -period[1]))
    advised, base_date = situation.edition(start)[ADVISED_NOTICE], revised.timing.base_date if revised else None
    timing = Timing.with_notice(situation.calendar, start, days, advised=advised, base_date=base_date)
    return replace(timing, effective_date=effective_date)


def _tables(published: Published, changes: Sequence[Change], due_on: date | None) -> list[Table]:
    kept = substance(changes)
    if voided := [change for change in published.still_to_come if not substance([change]) <= kept]:
        return [_table("voided", message("Announced changes that no longer stand"), voided)]
    if due_on and not differences(published, changes):
        table = _table("notice", message("Changes that stand as announced"), published.when_raised.still_to_come)
        note = message(
            "The facts behind these changes were corrected after the notice. "
            "The changes have taken effect as announced, and no further change is needed."
        )
        return [replace(table, note=note)]
    return []


def _table(key: str, title: Message, changes: Iterable[Change]) -> Table:
    return Table(
        key,
        title,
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
            for change in changes
        ),
    )
