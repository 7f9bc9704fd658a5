"""The changes that the rules would have made, had every proposal been approved as it stood."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from datetime import date
from itertools import groupby
from operator import attrgetter

from calculation.events.rules import Event
from calculation.holdings import Change, ChangeKind
from calculation.index import Index
from calculation.reviewing.rules import ReviewRules
from calculation.situation import Situation


def official_until(situation: Situation, day: date) -> Situation:
    """The official state at the close of `day`, with nothing decided beyond it."""
    changes = tuple(change for change in situation.membership.changes if change.date <= day)
    membership = replace(situation.membership, changes=changes, settled_through=day, late_refs=())
    return replace(situation, membership=membership)


def changes_by_rule(index: Index, situation: Situation, first: date, last: date) -> list[Change]:
    """Every change after `first` and up to `last`, by date and code.

    The reviews are those with a base date of `first` or later; with no constituents, one makes the initial selection.
    """
    run = _Run(index, official_until(situation, first))
    if index.reviews:
        for base_date, effective_date in _reviews(index.reviews, situation, first, last):
            run.review(index.reviews, base_date, effective_date, last)
    run.events(last)
    return list(_netted(change for change in run.changes if change.date <= last))


def _netted(changes: Iterable[Change]) -> Iterator[Change]:
    """One change to a stock and day, where a review and an event both make one."""
    day_and_code = attrgetter("date", "code")
    for _, group in groupby(sorted(changes, key=day_and_code), day_and_code):
        steps = list(group)
        is_new, last = steps[0].kind == ChangeKind.ADD, steps[-1]
        if last.holding:
            yield replace(last, kind=ChangeKind.ADD if is_new else ChangeKind.FACTOR, previous=steps[0].previous)
        elif not is_new:
            yield replace(last, previous=steps[0].previous)


def _reviews(rules: ReviewRules, situation: Situation, first: date, last: date) -> Iterator[tuple[date, date]]:
    for year in range(first.year, last.year + 1):
        for timing in rules.schedule(situation, year):
            if timing.base_date and first <= timing.base_date <= last:
                yield timing.base_date, timing.effective_date


class _Run:
    def __init__(self, index: Index, start: Situation) -> None:
        self.changes: list[Change] = []
        self._events = index.events
        self._start = start
        self._answered: set[str] = set()

    @property
    def situation(self) -> Situation:
        return self._start.with_changes(self.changes)

    def review(self, rules: ReviewRules, base_date: date, effective_date: date, last: date) -> None:
        """Calculated after the events that overtake it, as a live proposal would be."""

        def changes() -> tuple[Change, ...]:
            return rules.in_hindsight(self.situation, base_date).changes

        self.events(base_date)
        eve = min(last, self._start.calendar.previous(effective_date))
        self.events(eve, under_way=changes if self._events.defers_to_review else None)
        if effective_date <= last:
            self.changes += changes()

    def events(self, through: date, under_way: Callable[[], Iterable[Change]] | None = None) -> None:
        """Answer the events one at a time, since each can bring in a stock with events of its own.

        The additions of a review `under_way` are left to it. It is calculated only if an event adds a stock too.
        """
        while event := self._next_event(through):
            self._answered.add(event.key)
            outcome = self._events.resolve(self.situation, event.key)
            if outcome and under_way and _additions(outcome.changes):
                outcome = self._events.resolve(self.situation.with_changes(_additions(under_way())), event.key)
            self.changes += outcome.changes if outcome else ()

    def _next_event(self, through: date) -> Event | None:
        due = (each for each in self._events.find(self.situation, through) if each.timing.effective_date <= through)
        return next((each for each in due if not each.watch and each.key not in self._answered), None)


def _additions(changes: Iterable[Change]) -> list[Change]:
    return [change for change in changes if change.kind == ChangeKind.ADD]
