"""What the two Nikkei guidebooks share."""

from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import partial

from calculation.corrections import last_word
from calculation.events.causes import Cause
from calculation.events.departures import Departure, by_company_split, by_delisting, by_designation
from calculation.events.draft import Draft, move_date
from calculation.events.matters import Matter, announced_on
from calculation.events.refs import ref_of
from calculation.events.removals import RemovalEvents, Vacancy
from calculation.events.spin_offs import SpinOff, spin_offs
from calculation.events.watches import Watch, overtaken_entries, supervisions, watch_matters
from calculation.events.working import in_exchange
from calculation.holdings import Change, ChangeKind, Holding, Reason, SpinOffTerms
from calculation.levels.rules import LevelRules
from calculation.levels.spin_offs import TemporaryHolding, temporary_holdings
from calculation.messages import Refusal, message
from calculation.outcome import Outcome
from calculation.parameters import Basis, Dated, Parameter
from calculation.records import ActionKind, Market, Profile, SecurityType
from calculation.rounding import plain, with_places
from calculation.situation import Situation
from calculation.tables import Cell, Column, ColumnKind, Table
from calculation.working import inputs
from calculation.working.dates import acts_on, moved
from calculation.working.lines import Cited, Dating, Interpretation, Line

DESIGNATION_DELAY = Parameter(
    "designation_delay",
    message("Business days from a designation to the removal"),
    int,
    (Dated(date.min, 5, "Nikkei 225 guidebook 2(3)⑤; Bank Top 10 guidebook 3(4)"),),
    minimum=1,
    maximum=60,
)
SUPERVISION_NOTICE = Parameter(
    "supervision_notice",
    message("Notice for removing a stock under supervision (business days)"),
    int,
    (Dated(date.min, 10, "Nikkei 225 guidebook 2(3)⑤", Basis.HOUSE),),
    minimum=1,
    maximum=60,
)

_INHERITANCE = Interpretation(
    message("A new parent, or the company that takes the main business, carries on the old factor times the ratio."),
    Basis.HOUSE,
)
_SPIN_OFF = Interpretation(
    message(
        "A spun-off company is held at its parent’s factor times the ratio, from the ex-date through its listing date, "
        "so the index holds one stock more for that time."
    ),
    Basis.CHECKED,
)
_SPIN_OFF_COLUMNS = (
    Column("code", message("Spun-off company"), ColumnKind.STOCK),
    Column("parent", message("Parent"), ColumnKind.STOCK),
    Column("factor", message("Factor")),
    Column("price", message("Reference price"), ColumnKind.YEN),
    Column("first", message("Held from"), ColumnKind.TEXT),
    Column("last", message("Held through"), ColumnKind.TEXT),
)


def is_prime(profile: Profile) -> bool:
    return profile.market == Market.PRIME and profile.type == SecurityType.COMMON


class NikkeiEvents(RemovalEvents):
    spin_off_clause: str
    levels: LevelRules

    @abstractmethod
    def inherited(self, situation: Situation, vacancy: Vacancy, ratio: Decimal) -> Holding:
        """The holding once each share has become `ratio` shares of a new company."""

    def inheritance(self, situation: Situation, vacancy: Vacancy, ratio: Decimal) -> Iterator[Line]:
        """The working of `inherited`."""
        yield in_exchange(vacancy.holding.code, vacancy.holding.factor, ratio)

    @abstractmethod
    def admit_survivor(self, draft: Draft, vacancy: Vacancy, survivor: str) -> None:
        """Add the listed company that absorbs a constituent."""

    def watches(self, situation: Situation) -> Iterator[Watch]:
        yield from supervisions(situation, SUPERVISION_NOTICE)
        yield from overtaken_entries(self, situation)

    def matters(self, situation: Situation) -> Iterator[Matter]:
        yield from super().matters(situation)
        yield from watch_matters(self, situation, self.watches(situation))
        announced = {change.code for change in last_word(situation.membership.temporary)}
        for spin_off in spin_offs(situation):
            day, is_held = spin_off.ex_date, self.levels.spin_offs_held
            if day > situation.membership.settled_through and is_held and situation.edition(day)[is_held]:
                answer = partial(self.announce_spin_off, spin_off=spin_off)
                known_on = date.max if spin_off.new_code in announced else announced_on(spin_off.action)
                yield Matter(spin_off.event(situation, day), answer, known_on, spin_off.subject)

    def departures(self, situation: Situation, code: str) -> Iterator[Departure]:
        yield from by_designation(situation, code, DESIGNATION_DELAY)
        yield from by_delisting(situation.facts, code)
        yield from (each for each in by_company_split(situation.facts, code) if self.successor(situation, each))

    def may_succeed(self, departure: Departure, successor: Profile) -> bool:
        return is_prime(successor)

    def succeed(self, draft: Draft, vacancy: Vacancy, successor: str) -> None:
        """A new parent, or the company that takes the main business, carries on the old holding."""
        action = vacancy.departure.action
        if action is None or vacancy.departure.cause == Cause.MERGER:
            self.admit_survivor(draft, vacancy, successor)
            return
        if action.ratio is None:
            text = message(
                "The action of %(code)s has no ratio, so one for one is assumed. "
                "Enter the ratio, and for a company split the base price, on the corporate action.",
                code=action.code,
            )
            draft.warn("no_ratio", text, action.code)
        situation, ratio = draft.situation, action.ratio or Decimal(1)
        self.admit(draft, vacancy, replace(self.inherited(situation, vacancy, ratio), code=successor))
        held = inputs.holding(situation, action.code, vacancy.day)
        draft.explain(successor, *held, *self.inheritance(situation, vacancy, ratio), _INHERITANCE)

    def announce_spin_off(self, draft: Draft, spin_off: SpinOff) -> Outcome:
        """Its entry and its exit, once its terms are complete, with a table of them for the notice."""
        situation, action = draft.situation, spin_off.action
        first = draft.offer_date(move_date(self.spin_off_clause)) or spin_off.ex_date
        if first < spin_off.ex_date:
            raise Refusal("%(code)s cannot join before %(day)s.", code=spin_off.new_code, day=spin_off.ex_date)
        last = max(first, spin_off.listing_date)
        held = next((each for each in temporary_holdings(self.levels, situation) if each.action == action), None)
        if held:
            draft.changes += self._entry_and_exit(situation, replace(held, first=first, last=last))
            draft.explain(held.code, *_spin_off_lines(situation, spin_off, held, first))
        row: dict[str, Cell] = {
            "code": spin_off.new_code,
            "parent": action.code,
            "factor": plain(held.quantity) if held else None,
            "price": plain(action.price) if action.price else None,
            "first": str(first),
            "last": str(last),
        }
        note = message(
            "It counts at its reference price until it trades, and leaves on the business day after it lists."
        )
        draft.tables.append(Table("notice", message("Temporary holding"), _SPIN_OFF_COLUMNS, (row,), note))
        if not (held and action.price):
            text = message("Enter the ratio, the reference price and the listing date on the corporate action.")
            draft.warn("incomplete", text, action.code)
        return draft.finish(spin_off.event(situation, first).title, first)

    def _entry_and_exit(self, situation: Situation, held: TemporaryHolding) -> tuple[Change, Change]:
        code, parent, key = held.code, held.action.code, ActionKind.SPIN_OFF.value
        holding, terms = Holding(code, with_places(held.quantity)), SpinOffTerms(parent, held.action.price)
        enters = Reason(
            key, message("Spun off from %(code)s, and held until it lists.", code=parent), self.spin_off_clause
        )
        leaves = Reason(
            key, message("Spun off from %(code)s, and leaves once listed.", code=parent), self.spin_off_clause
        )
        return (
            Change(held.first, code, ChangeKind.ADD, enters, holding, spin_off=terms),
            Change(situation.calendar.next(held.last), code, ChangeKind.DELETE, leaves, None, holding, spin_off=terms),
        )


def _spin_off_lines(situation: Situation, spin_off: SpinOff, held: TemporaryHolding, first: date) -> Iterator[Line]:
    action, ratio = spin_off.action, spin_off.action.ratio or Decimal(1)
    yield Cited(ref_of(action))
    yield from inputs.holding(situation, action.code, spin_off.ex_date)
    yield in_exchange(action.code, held.quantity / ratio, ratio)
    yield acts_on(action.date, spin_off.ex_date)
    yield from moved(spin_off.ex_date, first)
    yield Dating(message("It lists on %(day)s, and leaves on the next business day.", day=spin_off.listing_date))
    yield _SPIN_OFF
