"""What should have been decided before a close goes out."""

from collections.abc import Callable, Container, Iterator
from datetime import date
from functools import partial

from calculation.index import Index
from calculation.levels.gate.doubts import Check, Doubt
from calculation.levels.inception import inception_date
from calculation.messages import Message, Refusal, message
from calculation.outcome import Outcome
from calculation.situation import Situation
from calculation.timing import Timing


def unpublished_changes(index: Index, situation: Situation, last: date, published: Container[str]) -> list[Doubt]:
    """The changes between reviews that the guidebook requires by `last`, less the events with a `published` key."""
    if situation.membership.opening is None:
        return []
    return [
        doubt
        for event in index.events.find(situation, last)
        if not event.watch and event.key not in published and event.timing.effective_date <= last
        for doubt in _overdue(
            event.key, event.title, event.timing, partial(index.events.resolve, situation, event.key), event.codes
        )
    ]


def overdue_reviews(index: Index, situation: Situation, last: date, published: Container[str]) -> list[Doubt]:
    """The reviews since the opening that change something by `last`, less those with a `published` base date."""
    reviews, opening, settled = index.reviews, situation.membership.opening, situation.membership.settled_through
    if reviews is None or opening is None:
        return []
    timings = (each for year in range(opening.date.year, last.year + 1) for each in reviews.schedule(situation, year))
    return [
        doubt
        for timing in timings
        if (base := timing.base_date) and base >= opening.date and str(base) not in published
        if settled < timing.effective_date <= last
        for doubt in _overdue(str(base), message("Periodic review"), timing, partial(reviews.review, situation, base))
    ]


def unplanned_start(index: Index, situation: Situation) -> list[Doubt]:
    """A list loaded with no divisor or level more likely lacks its opening than means to start at the base value."""
    opening = situation.membership.opening
    if not opening or not opening.holdings or opening.divisor or opening.level:
        return []
    if opening.date == inception_date(index, situation):
        return []
    cause = message(
        "No divisor or level is on file, so the index would start at its base value on %(day)s.", day=opening.date
    )
    return [Doubt(opening.date, Check.BASE_VALUE.value, cause)]


def unpublished(key: str, title: Message, day: date, codes: tuple[str, ...] = ()) -> Doubt:
    cause = message("A change due on %(day)s has not been published: %(title)s", day=day, title=title)
    return Doubt(day, f"{Check.UNPUBLISHED}:{key}", cause, codes=codes)


def _overdue(
    key: str, title: Message, timing: Timing, work_out: Callable[[], Outcome | None], codes: tuple[str, ...] = ()
) -> Iterator[Doubt]:
    try:
        outcome = work_out()
        day = min((change.date for change in outcome.changes), default=None) if outcome else None
    except Refusal:
        day = timing.effective_date
    if day:
        yield unpublished(key, title, day, codes)
