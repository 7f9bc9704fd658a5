"""When and how a vacant place is filled, and the places left empty for a time (guidebook 2(3)③, 2(4)③)."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from functools import partial

from calculation.choices import Option
from calculation.events.causes import Cause
from calculation.events.draft import DATE, Draft, timing_of
from calculation.events.matters import Matter
from calculation.events.removals import Vacancy
from calculation.events.rules import UNCOVERED, Event
from calculation.holdings import Change, ChangeKind
from calculation.messages import Refusal, message
from calculation.nikkei225.entries import base_date_for
from calculation.nikkei225.replacement import Place, add_replacement
from calculation.nikkei225.review_parameters import SCHEDULE, SIZE
from calculation.outcome import Outcome
from calculation.situation import Situation
from calculation.timing import Timing

FOLD = Option(
    "fold",
    message("Fold it into the coming review"),
    "2(3)③i",
    help=message(
        "The replacement joins on the review's date, chosen by its procedure. "
        "The stock leaves on that date too, unless it is delisted earlier."
    ),
)
_BY_PROCEDURE = Option(
    "review_procedure",
    message("Choose the replacement by the review procedure"),
    "2(3)③ii",
    help=message(
        "For several deletions in a short time: liquidity and sector balance decide, not the leaver's sector."
    ),
)
_LEAVE_VACANT = Option(
    "leave_vacant",
    message("Run with a place vacant for a time"),
    "2(4)③",
    inputs=(replace(DATE, label=message("Fill it on"), required=False),),
    help=message("Without a date, the vacancy stays on the watch list until you fill it."),
)
_FILL = Option("fill", message("Fill the vacancy"), "2(4)③", inputs=(DATE,))
_EXTRAORDINARY = {UNCOVERED, *Cause}


def coming_review(situation: Situation, day: date) -> Timing:
    """The first review that takes effect on `day` or later."""
    latest = SCHEDULE.timing(situation, SCHEDULE.latest_base_date(situation, day))
    return latest if latest.effective_date >= day else SCHEDULE.next_review(situation, day)


def fill_place(draft: Draft, vacancy: Vacancy) -> None:
    """Deletion and addition share a day, unless staff part them."""
    leaver, day = vacancy.departure.code, vacancy.day
    if draft.offer(FOLD):
        review = coming_review(draft.situation, day)
        add_replacement(draft, Place(leaver, review.effective_date, review.base_date or day, by_procedure=True))
        return
    if choice := draft.offer(_LEAVE_VACANT):
        if not choice.values.get(DATE.name):
            return
        if (day := draft.day(choice)) <= vacancy.day:
            raise Refusal("The place is vacant only from %(day)s. Choose a later date.", day=vacancy.day)
    _replace(draft, leaver, day)


def open_vacancies(situation: Situation) -> Iterator[Matter]:
    """A watch item for each deletion that left the index short.

    Places are alike, so while any is empty every such item resolves, whichever was filled first.
    """
    membership = situation.membership
    missing = situation.edition(date.max)[SIZE] - len(membership.stated(date.max))
    unfilled = _unfilled(membership.changes)[-missing:] if missing > 0 else []
    for change in membership.changes if unfilled else ():
        if change.kind == ChangeKind.DELETE and change.date > membership.settled_through:
            title = message("The place that %(code)s left is vacant", code=change.code)
            timing = timing_of(situation, situation.calendar.next(change.date))
            event = Event(f"vacancy:{change.code}:{change.date}", title, timing, (), (change.code,), watch=True)
            answer = partial(_fill_later, event=event, deletion=change)
            yield Matter(event, answer, date.min if change in unfilled else date.max)


def _unfilled(changes: tuple[Change, ...]) -> list[Change]:
    """The deletions that no addition answers. On one day a review's are answered before an event's."""
    unfilled = []
    for change in sorted(changes, key=lambda c: (c.date, c.kind == ChangeKind.ADD, c.reason.key not in _EXTRAORDINARY)):
        if change.kind == ChangeKind.DELETE:
            unfilled.append(change)
        elif change.kind == ChangeKind.ADD and unfilled:
            unfilled.pop()
    return unfilled


def _fill_later(draft: Draft, event: Event, deletion: Change) -> Outcome:
    if day := draft.offer_start(_FILL):
        if day < deletion.date or len(draft.situation.holdings(day)) >= draft.situation.edition(day)[SIZE]:
            raise Refusal("No place is vacant on %(day)s. Choose a later date.", day=day)
        _replace(draft, deletion.code, day)
    return draft.finish(event.title, event.timing.effective_date)


def _replace(draft: Draft, leaver: str, day: date) -> None:
    by_procedure = draft.offer(_BY_PROCEDURE) is not None
    add_replacement(draft, Place(leaver, day, base_date_for(draft, day), by_procedure))
