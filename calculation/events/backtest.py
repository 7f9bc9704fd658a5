"""The changes that an office would make that approved every proposal, and published it on the last permitted day."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cache
from itertools import groupby
from operator import attrgetter

from calculation.events.rules import Event
from calculation.holdings import Change, ChangeKind
from calculation.index import Index
from calculation.reviewing.rules import ReviewRules
from calculation.situation import Situation
from calculation.timing import Timing


def official_until(situation: Situation, day: date) -> Situation:
    """The official state at the close of `day`, with nothing decided beyond it."""
    changes = tuple(change for change in situation.membership.changes if change.date <= day)
    temporary = tuple(change for change in situation.membership.temporary if change.date <= day)
    membership = replace(situation.membership, changes=changes, temporary=temporary, settled_through=day, late_refs=())
    return replace(situation, membership=membership)


def changes_by_rule(index: Index, situation: Situation, first: date, last: date) -> list[Change]:
    """Every change of the constituents after `first` and up to `last`, by date and code.

    The reviews are those with a base date of `first` or later; with no constituents, one makes the initial selection.
    """
    run = _Run(index, official_until(situation, first))
    if index.reviews:
        for base_date, timing in _reviews(index.reviews, situation, first, last):
            run.review(index.reviews, base_date, timing, last)
    run.events(last)
    return list(_netted(change for change in run.changes if change.date <= last and not change.spin_off))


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


def _reviews(rules: ReviewRules, situation: Situation, first: date, last: date) -> Iterator[tuple[date, Timing]]:
    for year in range(first.year, last.year + 1):
        for timing in rules.schedule(situation, year):
            if timing.base_date and first <= timing.base_date <= last:
                yield timing.base_date, timing


@dataclass
class _Run:
    index: Index
    start: Situation
    changes: list[Change] = field(default_factory=list)
    answered: set[str] = field(default_factory=set)

    @property
    def situation(self) -> Situation:
        return self.start.with_changes(self.changes)

    def review(self, rules: ReviewRules, base_date: date, timing: Timing, last: date) -> None:
        """Answer the events up to the eve of a review, and then the review.

        1. An event whose notice is due no later than the review's has first pick of the stocks.
        2. A later one passes over the additions in the review's notice, which allowed for the events known by then.
        3. The review is calculated after them all, as its corrections would leave it.
        """
        eve = self.start.calendar.previous(timing.effective_date)
        self.events(base_date)
        at_base_date = replace(self, changes=list(self.changes), answered=set(self.answered))

        @cache
        def announced_additions() -> list[Change]:
            at_base_date.events(eve, known_on=timing.announce_by)
            return _additions(rules.in_hindsight(at_base_date.situation, base_date).changes)

        while event := self._next_event(min(last, eve)):
            changes = self._answer(event, self.situation)
            if event.timing.announce_by > timing.announce_by and _additions(changes):
                changes = self._answer(event, self.situation.with_changes(announced_additions()))
            self.changes += changes
        if timing.effective_date <= last:
            self.changes += rules.in_hindsight(self.situation, base_date).changes

    def events(self, through: date, known_on: date | None = None) -> None:
        """Answer the events one at a time, since each can bring in a stock with events of its own."""
        while event := self._next_event(through, known_on):
            self.changes += self._answer(event, self.situation)

    def _answer(self, event: Event, situation: Situation) -> tuple[Change, ...]:
        self.answered.add(event.key)
        outcome = self.index.events.resolve(situation, event.key)
        return outcome.changes if outcome else ()

    def _next_event(self, through: date, known_on: date | None = None) -> Event | None:
        found = self.index.events.find(self.situation, known_on or through)
        due = (event for event in found if event.timing.effective_date <= through)
        return next((event for event in due if not event.watch and event.key not in self.answered), None)


def _additions(changes: Iterable[Change]) -> list[Change]:
    return [change for change in changes if change.kind == ChangeKind.ADD and not change.spin_off]
