"""The days on which the facts move stocks into or out of TOPIX Ex-Financials."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple
from weakref import WeakKeyDictionary

from calculation.events.causes import Cause
from calculation.events.departures import Departure, by_designation
from calculation.events.refs import ref_of
from calculation.events.topix import DESIGNATION_DELAY
from calculation.ex_financials.eligibility import Bar, bar, delistings, removal_day, status_changes
from calculation.facts import Facts
from calculation.holdings import Reason
from calculation.messages import message
from calculation.situation import Situation

CLAUSE = "II.3"

_JOINED_TOPIX = Reason("joined_topix", message("Joins TOPIX."), CLAUSE)
_ENTRIES = {
    None: Reason("new_listing", message("Newly listed or classified as a member of TOPIX."), CLAUSE),
    Cause.SECTOR_CHANGE: Reason("sector_change", message("Moves to a sector that the index covers."), CLAUSE),
    Cause.HOLDING_COMPANY: Reason("holding_company", message("No longer a bank or insurance holding company."), CLAUSE),
}


@dataclass(frozen=True)
class Move:
    """By rule it falls on `day`, from a fact `dated` then or earlier. An exit may be a `departure`."""

    code: str
    joins: bool
    reason: Reason
    refs: tuple[str, ...]
    known_on: date
    day: date = date.min
    dated: date = date.min
    departure: Departure | None = None


class _Trigger(NamedTuple):
    day: date
    dated: date
    ref: str = ""
    known_on: date = date.min


# A scan or a back-test asks again after every batch, and the answer does not depend on the membership's changes.
_known: WeakKeyDictionary[Facts, dict[str, dict[date, list[Move]]]] = WeakKeyDictionary()


def moves_by_day(situation: Situation) -> dict[date, list[Move]]:
    """Every move after the opening, each day's in code order."""
    if (opening := situation.membership.opening) is None:
        return {}
    known, key = _known.setdefault(situation.facts, {}), repr((opening.date, situation.amendments))
    if key not in known:
        moves = defaultdict(list)
        for code in situation.facts.codes:
            for day, move in _moves_of(situation, code, opening.date):
                moves[day].append(move)
        known[key] = dict(moves)
    return known[key]


def _moves_of(situation: Situation, code: str, after: date) -> Iterator[tuple[date, Move]]:
    triggers = defaultdict(list)
    for trigger in _triggers(situation, code):
        if trigger.day > after:
            triggers[situation.calendar.on_or_after(trigger.day)].append(trigger)
    before = bar(situation, code, after) if triggers else None
    for day, causes in sorted(triggers.items()):
        now = bar(situation, code, day)
        if (before is None) != (now is None):
            reason = _exit(code, now, causes[0].dated) if now else _entry(before)
            refs = tuple(sorted({each.ref for each in causes if each.ref}))
            known_on, departure = min(cause.known_on for cause in causes), now.departure if now else None
            yield day, Move(code, now is None, reason, refs, known_on, day, causes[0].dated, departure)
        before = now


def _triggers(situation: Situation, code: str) -> Iterator[_Trigger]:
    """Every day on which the stock's standing could change."""
    for row in situation.facts.classifications_of(code):
        yield from (_Trigger(day, day, ref_of(row)) for day in (row.date, row.listed_on) if day)
    for each in (*by_designation(situation, code, DESIGNATION_DELAY), *status_changes(situation, code)):
        yield _Trigger(each.day, each.dated, each.ref, each.known_on)
    for each in delistings(situation, code):
        yield _Trigger(removal_day(situation, each), each.dated, each.ref, each.known_on)
    yield from (_Trigger(each.starts_on, each.starts_on) for each in situation.amendments)


def _exit(code: str, barred: Bar, dated: date) -> Reason:
    departure = barred.departure or Departure(code, barred.cause or Cause.DELISTING, "", dated, dated)
    return departure.reason(CLAUSE)


def _entry(was_barred: Bar | None) -> Reason:
    return _ENTRIES.get(was_barred.cause if was_barred else None, _JOINED_TOPIX)
