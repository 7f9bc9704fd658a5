"""Events on which a guidebook leaves a constituent in place, unless staff decide to remove it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import partial

from calculation.choices import Option
from calculation.events.causes import Cause
from calculation.events.departures import Departure
from calculation.events.draft import DATE, Draft, timing_of
from calculation.events.matters import Matter
from calculation.events.refs import ref_of
from calculation.events.removals import RemovalEvents
from calculation.events.rules import Event
from calculation.events.tenure import Tenure
from calculation.holdings import ChangeKind
from calculation.messages import Message, message
from calculation.notice_periods import OTHER_NOTICE
from calculation.outcome import Outcome
from calculation.parameters import Parameter
from calculation.situation import Situation


@dataclass(frozen=True)
class Watch:
    """A watch that `is_over` is no longer raised, but a removal already started from it stands."""

    departure: Departure
    help: Message
    notice: Parameter[int] = OTHER_NOTICE
    is_over: bool = False


def supervisions(situation: Situation, notice: Parameter[int]) -> Iterator[Watch]:
    advice = message("It stays unless delisting is highly likely, or keeping it is otherwise inappropriate.")
    for each in situation.facts.designations:
        if not each.excludes:
            since = each.designated_on
            day = situation.calendar.after(since, situation.edition(since)[notice])
            departure = Departure(each.code, Cause.SUPERVISION, ref_of(each), since, day, known_on=since)
            if since > situation.membership.settled_through:
                yield Watch(departure, advice, notice, is_over=each.lifted_on is not None)


def overtaken_entries(rules: RemovalEvents, situation: Situation) -> Iterator[Watch]:
    """A stock was chosen, and before it could join something befell it that would have removed it."""
    advice = message(
        "This happened before the stock joined, so no rule removes it. Correct its addition, or remove it."
    )
    for entry in situation.membership.changes:
        if entry.kind == ChangeKind.ADD and entry.date > situation.membership.settled_through:
            earlier = (each for each in rules.departures(situation, entry.code) if each.day < entry.date)
            latest = max(earlier, key=lambda each: each.day, default=None)
            if latest and rules.is_barred(situation.facts, entry.code, entry.date):
                yield Watch(replace(latest, day=situation.calendar.next(entry.date)), advice)


def watch_matters(rules: RemovalEvents, situation: Situation, watches: Iterable[Watch]) -> Iterator[Matter]:
    """One for each watched stock that no decision removes."""
    tenure = Tenure(situation.membership)
    for watch in watches:
        departure = watch.departure
        if departure.day > situation.membership.settled_through and _is_held(tenure, departure):
            timing = timing_of(situation, departure.day, watch.notice)
            event = Event(f"watch:{departure.ref}", departure.title, timing, (departure.ref,), (departure.code,), True)
            is_moot = watch.is_over or not tenure.holds(departure.code, date.max)
            answer = partial(_answer, rules=rules, watch=watch, is_moot=is_moot)
            yield Matter(event, answer, date.max if is_moot else departure.known_on, departure.subject)


def _is_held(tenure: Tenure, departure: Departure) -> bool:
    return any(tenure.holds(departure.code, day) for day in (departure.dated, departure.day, date.max))


def _answer(draft: Draft, rules: RemovalEvents, watch: Watch, *, is_moot: bool) -> Outcome | None:
    departure = watch.departure
    label, clause = message("Start its removal"), rules.clauses[departure.cause]
    day = draft.offer_start(Option("remove", label, clause, inputs=(DATE,), help=watch.help))
    draft.notice = watch.notice
    if day is None:
        return None if is_moot else draft.finish(departure.title, departure.day)
    if _has_left(Tenure(draft.situation.membership), departure, day):
        return None
    rules.remove(draft, departure, day)
    return draft.finish(departure.title, day)


def _has_left(tenure: Tenure, departure: Departure, day: date) -> bool:
    changes = tenure.changes_of(departure.code)
    return any(each.kind == ChangeKind.DELETE and departure.dated <= each.date <= day for each in changes)
