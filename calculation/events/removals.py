"""Removal and succession in an index whose constituents are selected, not derived."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from functools import partial

from calculation.choices import Option
from calculation.events.causes import DELISTINGS, DESIGNATIONS, Cause
from calculation.events.departures import Departure, distinct, succession_day
from calculation.events.draft import Draft, move_date, timing_of
from calculation.events.matters import GuidebookEvents, Matter
from calculation.events.rules import Event
from calculation.events.tenure import Tenure
from calculation.events.working import departure_lines
from calculation.facts import Facts
from calculation.holdings import Change, ChangeKind, Holding, Reason
from calculation.messages import Message, Refusal, message
from calculation.notice_periods import DESIGNATION_NOTICE, OTHER_NOTICE
from calculation.outcome import Outcome
from calculation.parameters import Parameter
from calculation.records import Profile
from calculation.situation import Situation
from calculation.working import inputs


@dataclass(frozen=True)
class Vacancy:
    """The place that `holding` leaves on `day`."""

    departure: Departure
    day: date
    holding: Holding


class RemovalEvents(GuidebookEvents):
    """A guidebook says what removes a stock, who may succeed it, and how an empty place is filled."""

    clauses: Mapping[Cause, str]
    succession_clause: str
    dates_clause: str

    @abstractmethod
    def departures(self, situation: Situation, code: str) -> Iterable[Departure]:
        """The facts that remove this stock, if it is a constituent at the time."""

    @abstractmethod
    def may_succeed(self, departure: Departure, successor: Profile) -> bool:
        """Whether a listed company of this kind takes over from the departing one."""

    @abstractmethod
    def succeed(self, draft: Draft, vacancy: Vacancy, successor: str) -> None:
        """Add the successor, with `admit`."""

    def is_barred(self, facts: Facts, code: str, day: date) -> bool:
        """Whether the stock is in a state that the guidebook removes a constituent for."""
        return bool(facts.exclusion(code, day)) or not facts.is_listed(code, day)

    def fill(self, draft: Draft, vacancy: Vacancy) -> None:
        """Answer a place that no successor takes. Unless a guidebook says otherwise, it stays empty."""

    def removal_day(self, draft: Draft, departure: Departure, day: date, *, is_succeeded: bool) -> date:
        return draft.offer_date(move_date(self.dates_clause)) or day

    def sector(self, situation: Situation, code: str, day: date) -> Message | None:
        return None

    def matters(self, situation: Situation) -> Iterator[Matter]:
        for departure, day in self.pending(situation):
            codes = tuple(code for code in (departure.code, departure.successor) if code)
            timing = timing_of(situation, day, _notice(departure))
            event = Event(f"removal:{departure.ref}", departure.title, timing, (departure.ref,), codes)
            yield Matter(event, partial(self._answer, departure=departure), departure.known_on, departure.subject)

    def pending(self, situation: Situation) -> Iterator[tuple[Departure, date]]:
        """The departures that no decision has answered, each with its effective date."""
        tenure = Tenure(situation.membership)
        for code in tenure.codes:
            departures = distinct(situation.facts, self.departures(situation, code))
            for departure in departures:
                day = self.effective_day(situation, departure)
                is_due = day > situation.membership.settled_through and tenure.holds(code, day)
                if not is_due or _is_already_announced(tenure, departure):
                    continue
                if not self._is_answered_late(situation, departures, departure, tenure.next_move(code, day)):
                    yield departure, day

    def successor(self, situation: Situation, departure: Departure) -> str | None:
        """The company that the guidebook accepts as successor, whether or not it is a constituent already."""
        facts, code = situation.facts, departure.successor
        if code is None:
            return None
        day = succession_day(facts, departure)
        if (profile := facts.profile(code, day)) is None:
            # A company that is yet to be founded is often not on file when its predecessor must give notice.
            return None if departure.cause == Cause.MERGER else code
        is_fit = facts.is_listed(code, day) and not facts.exclusion(code, day)
        return code if is_fit and self.may_succeed(departure, profile) else None

    def effective_day(self, situation: Situation, departure: Departure) -> date:
        """A stock with a successor stays, at its last price, until the successor lists."""
        return succession_day(situation.facts, departure) if self.successor(situation, departure) else departure.day

    def leaves_vacancy(self, situation: Situation, departure: Departure) -> bool:
        successor, day = self.successor(situation, departure), self.effective_day(situation, departure)
        return successor is None or successor in situation.membership.stated(day)

    def remove(self, draft: Draft, departure: Departure, day: date, successor: str | None = None) -> None:
        situation, code = draft.situation, departure.code
        if (holding := situation.holdings(day).get(code)) is None:
            raise Refusal("%(code)s is not a constituent on %(day)s.", code=code, day=day)
        reason, sector = departure.reason(self.clauses[departure.cause]), self.sector(situation, code, day)
        draft.changes.append(Change(day, code, ChangeKind.DELETE, reason, previous=holding, sector=sector))
        draft.explain(code, *departure_lines(situation.facts, departure, day), *inputs.holding(situation, code, day))
        _warn_of_later_decisions(draft, code, day)
        if successor is None:
            self.fill(draft, Vacancy(departure, day, holding))
        else:
            _check_successor(draft, departure, successor, day)
            self.succeed(draft, Vacancy(departure, day, holding), successor)

    def admit(self, draft: Draft, vacancy: Vacancy, holding: Holding) -> None:
        explanation = message("Succeeds to the business of %(code)s.", code=vacancy.departure.code)
        reason = Reason("successor", explanation, self.succession_clause)
        sector = self.sector(draft.situation, holding.code, vacancy.day)
        draft.changes.append(Change(vacancy.day, holding.code, ChangeKind.ADD, reason, holding, sector=sector))
        draft.explain(holding.code, *departure_lines(draft.situation.facts, vacancy.departure, vacancy.day))

    def _is_answered_late(
        self, situation: Situation, departures: list[Departure], departure: Departure, deletion: Change | None
    ) -> bool:
        """Whether a deletion after the departure's day is in effect, or is this or an earlier one's, moved."""
        if situation.today is None or deletion is None or deletion.kind != ChangeKind.DELETE:
            return False
        if deletion.date <= situation.today:
            return True
        causes = [other for other in departures if other.cause == deletion.reason.key]
        is_on_time = any(self.effective_day(situation, cause) == deletion.date for cause in causes)
        return not is_on_time and any(cause.day <= departure.day for cause in causes)

    def _answer(self, draft: Draft, departure: Departure) -> Outcome | None:
        """`None` if staff have moved it past another decision that removes the stock."""
        situation = draft.situation
        due = self.effective_day(situation, departure)
        successor = None if self.leaves_vacancy(situation, departure) else departure.successor
        if successor and departure.cause != Cause.COMPANY_SPLIT and draft.offer(self._decline(successor)):
            successor, due = None, departure.day
        draft.notice = _notice(departure)
        _warn_if_lifted(draft, departure)
        day = self.removal_day(draft, departure, due, is_succeeded=bool(successor))
        day = self._no_later_than_its_delisting(draft, departure, day)
        other = Tenure(situation.membership).next_move(departure.code, due)
        if other and other.date <= day and departure.code not in situation.membership.stated(day):
            return None
        self.remove(draft, departure, day, successor)
        return draft.finish(departure.title, day)

    def _no_later_than_its_delisting(self, draft: Draft, departure: Departure, day: date) -> date:
        """A moved removal answers the stock's later causes too, so it cannot wait past a delisting still to come."""
        situation, code = draft.situation, departure.code
        if situation.today is None:
            return day
        after = max(self.effective_day(situation, departure), situation.today)
        later = distinct(situation.facts, self.departures(situation, code))
        delisting = next((other for other in later if other.cause in DELISTINGS and after < other.day < day), None)
        if delisting is None:
            return day
        text = message("%(code)s is delisted on %(day)s, so it leaves on that day.", code=code, day=delisting.day)
        draft.warn("delisted_first", text, code)
        return delisting.day

    def _decline(self, successor: str) -> Option:
        label = message("Do not add the successor, %(code)s", code=successor)
        return Option("decline_successor", label, self.succession_clause)


def _notice(departure: Departure) -> Parameter[int]:
    return DESIGNATION_NOTICE if departure.cause in DESIGNATIONS else OTHER_NOTICE


def _is_already_announced(tenure: Tenure, departure: Departure) -> bool:
    """The date announced for a removal under supervision survives a later designation."""
    later = (each for each in tenure.changes_of(departure.code) if each.date >= departure.day)
    return departure.cause in DESIGNATIONS and any(each.reason.key == Cause.SUPERVISION for each in later)


def _warn_if_lifted(draft: Draft, departure: Departure) -> None:
    if departure.cause in DESIGNATIONS and not draft.situation.facts.exclusion(departure.code, departure.day):
        text = message("The designation of %(code)s is lifted before its removal takes effect.", code=departure.code)
        draft.warn("lifted", text, departure.code)


def _warn_of_later_decisions(draft: Draft, code: str, day: date) -> None:
    if later := next((each for each in Tenure(draft.situation.membership).changes_of(code) if each.date > day), None):
        text = message(
            "Another decision changes %(code)s on %(day)s, and will need correcting.", code=code, day=later.date
        )
        draft.warn("later_decision", text, code)


def _check_successor(draft: Draft, departure: Departure, successor: str, day: date) -> None:
    facts = draft.situation.facts
    if departure.cause != Cause.MERGER and day < (earliest := succession_day(facts, departure)):
        raise Refusal("%(code)s cannot join before %(day)s.", code=successor, day=earliest)
    if facts.profile(successor, day) is None:
        text = message("%(code)s is not on file yet. Check that it will list where the index requires.", code=successor)
        draft.warn("unclassified", text, successor)
