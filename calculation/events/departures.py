"""The facts that end a stock's time in an index, each with the day on which it acts."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date

from calculation.events.causes import DELISTINGS, Cause, explanation_of, title_of
from calculation.events.matters import announced_on
from calculation.events.refs import ref_of
from calculation.facts import Facts
from calculation.holdings import Reason
from calculation.messages import Message
from calculation.parameters import Parameter
from calculation.records import Action, ActionKind, Classification, DesignationKind, Market, Profile
from calculation.situation import Situation

_DESIGNATION_CAUSES = {DesignationKind.ALERT: Cause.ALERT, DesignationKind.DELISTING: Cause.TO_BE_DELISTED}
# The exchange's usual gap between the old company's delisting and its parent's listing.
_DAYS_TO_LISTING = 2


@dataclass(frozen=True)
class Departure:
    """`dated` is the fact's own date; `day` is when the stock leaves unless a successor's listing delays it."""

    code: str
    cause: Cause
    ref: str
    dated: date
    day: date
    known_on: date = date.min
    action: Action | None = None

    @property
    def successor(self) -> str | None:
        return self.action.new_code if self.action else None

    @property
    def subject(self) -> tuple[str, str]:
        """The reason's key and the stock of the deletion that answers it."""
        return self.cause.value, self.code

    @property
    def title(self) -> Message:
        return title_of(self.cause, self.code)

    def reason(self, clause: str) -> Reason:
        return Reason(self.cause.value, explanation_of(self.cause, str(self.dated), self.successor or "?"), clause)


def by_designation(situation: Situation, code: str, delay: Parameter[int]) -> Iterator[Departure]:
    for each in situation.facts.designations_of(code):
        if each.excludes:
            since = each.designated_on
            day = situation.calendar.after(since, situation.edition(since)[delay])
            yield Departure(code, _DESIGNATION_CAUSES[each.designation], ref_of(each), since, day, known_on=since)


def by_delisting(facts: Facts, code: str) -> Iterator[Departure]:
    yield from (_of_action(facts, action) for action in facts.actions_of(code) if action.delists)
    yield from by_reclassification(facts, code, Cause.DELISTING, lambda profile: profile.market != Market.DELISTED)


def by_company_split(facts: Facts, code: str) -> Iterator[Departure]:
    """The company splits in which another company takes the main business."""
    for action in facts.actions_of(code):
        if action.action == ActionKind.COMPANY_SPLIT and action.new_code not in {None, code}:
            yield _of_action(facts, action)


def by_reclassification(
    facts: Facts, code: str, cause: Cause, qualifies: Callable[[Profile], bool]
) -> Iterator[Departure]:
    for row, qualified in turning_points(facts, code, qualifies):
        if not qualified:
            yield Departure(code, cause, ref_of(row), row.date, facts.calendar.on_or_after(row.date))


def turning_points(
    facts: Facts, code: str, qualifies: Callable[[Profile], bool]
) -> Iterator[tuple[Classification, bool]]:
    """The rows, after the stock's first day on file, from which it starts or stops qualifying."""
    before = None
    for row in {row.date: row for row in facts.classifications_of(code)}.values():
        now = qualifies(facts.profile(code, row.date) or Profile(code))
        if before is not None and now != before:
            yield row, now
        before = now


def succession_day(facts: Facts, departure: Departure) -> date:
    """When the successor can take the stock's place: a new company must list first."""
    action = departure.action
    if action is None or action.new_code is None or departure.cause == Cause.MERGER:
        return departure.day
    stated = (row.listed_on for row in facts.classifications_of(action.new_code) if row.listed_on)
    listing = action.new_listing_date or next((day for day in stated if day >= action.date), None)
    if listing is None and departure.cause == Cause.SHARE_TRANSFER:
        return facts.calendar.after(departure.day, _DAYS_TO_LISTING)
    return facts.calendar.on_or_after(max(listing or departure.day, departure.day))


def distinct(facts: Facts, departures: Iterable[Departure]) -> list[Departure]:
    """One stock's departures, one to a day, less those that only echo a restructuring under way."""
    kept: list[Departure] = []
    quiet_through = date.min
    for each in sorted(departures, key=lambda each: (each.day, list(Cause).index(each.cause), not each.action)):
        if each.day > quiet_through:
            kept.append(each)
            quiet_through = succession_day(facts, each)
    return kept


def is_delisted_by(facts: Facts, departure: Departure) -> bool:
    return departure.cause in DELISTINGS or not facts.is_listed(departure.code, succession_day(facts, departure))


def _of_action(facts: Facts, action: Action) -> Departure:
    day = facts.calendar.on_or_after(action.date)
    return Departure(action.code, Cause(action.action), ref_of(action), action.date, day, announced_on(action), action)
