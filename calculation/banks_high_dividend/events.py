"""TOPIX Banks High Dividend between reviews. Only successors and spin-offs join: a vacancy is never refilled."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import partial

from calculation.banks_high_dividend.universe import ineligibility
from calculation.events.causes import Cause
from calculation.events.departures import (
    Departure,
    by_company_split,
    by_delisting,
    by_designation,
    by_reclassification,
    is_delisted_by,
)
from calculation.events.draft import Draft, move_date
from calculation.events.matters import Matter, announced_on
from calculation.events.refs import ref_of
from calculation.events.removals import RemovalEvents, Vacancy
from calculation.events.spin_offs import SpinOff, spin_offs
from calculation.events.tenure import Tenure
from calculation.events.topix import DESIGNATION_DELAY
from calculation.events.uncovered import UncoveredRules
from calculation.events.watches import overtaken_entries, watch_matters
from calculation.facts import Facts
from calculation.holdings import Change, ChangeKind, Holding, Reason
from calculation.messages import Refusal, message
from calculation.notice_periods import ADVISED_NOTICE, DESIGNATION_NOTICE, OTHER_NOTICE
from calculation.outcome import Outcome
from calculation.parameters import Basis
from calculation.records import Profile
from calculation.reviewing.universe import TSE_BANKS
from calculation.situation import Situation
from calculation.working import inputs
from calculation.working.dates import moved
from calculation.working.lines import Cited, Dating, Interpretation

_ENTRANTS = Interpretation(
    message("A new parent inherits the old company’s cap factor and criterion. Any other entrant starts at 1."),
    Basis.ASSUMED,
)


class BanksHighDividendEvents(RemovalEvents):
    parameters = (DESIGNATION_DELAY, DESIGNATION_NOTICE, OTHER_NOTICE, ADVISED_NOTICE)
    uncovered = UncoveredRules("Introduction", largest_factor=Decimal(1))
    clauses = dict.fromkeys(Cause, "II.3(2)")
    succession_clause = "II.3(3)"
    dates_clause = "II.3(4)"

    def matters(self, situation: Situation) -> Iterator[Matter]:
        yield from super().matters(situation)
        yield from watch_matters(self, situation, overtaken_entries(self, situation))
        tenure = Tenure(situation.membership)
        for spin_off in spin_offs(situation):
            code, day = spin_off.new_code, spin_off.listing_date
            is_open = day > situation.membership.settled_through and not tenure.holds(code, day)
            joins_late = situation.today is not None and tenure.next_move(code, day) is not None
            if is_open and not joins_late and _is_topix_bank(situation, code, day):
                answer = partial(self.add_spun_off, spin_off=spin_off)
                yield Matter(spin_off.event(situation, day), answer, announced_on(spin_off.action), spin_off.subject)

    def departures(self, situation: Situation, code: str) -> Iterator[Departure]:
        facts = situation.facts
        yield from by_designation(situation, code, DESIGNATION_DELAY)
        yield from by_delisting(facts, code)
        yield from (each for each in by_company_split(facts, code) if is_delisted_by(facts, each))
        yield from by_reclassification(facts, code, Cause.LEFT_TOPIX, lambda now: now.topix)
        yield from by_reclassification(facts, code, Cause.SECTOR_CHANGE, lambda now: now.tse_sector == TSE_BANKS)

    def is_barred(self, facts: Facts, code: str, day: date) -> bool:
        return ineligibility(facts, code, day) is not None

    def may_succeed(self, departure: Departure, successor: Profile) -> bool:
        return True

    def succeed(self, draft: Draft, vacancy: Vacancy, successor: str) -> None:
        """A new parent inherits the cap factor and the criterion; a merger's survivor starts at 1."""
        is_survivor = vacancy.departure.cause == Cause.MERGER
        self.admit(draft, vacancy, Holding(successor) if is_survivor else replace(vacancy.holding, code=successor))
        held = () if is_survivor else inputs.holding(draft.situation, vacancy.holding.code, vacancy.day)
        draft.explain(successor, *held, _ENTRANTS)
        if not _is_topix_bank(draft.situation, successor, vacancy.day):
            text = message("%(code)s is not on file as a member of TOPIX Banks.", code=successor)
            draft.warn("outside_universe", text, successor)

    def add_spun_off(self, draft: Draft, spin_off: SpinOff) -> Outcome:
        code = spin_off.new_code
        day = draft.offer_date(move_date(self.dates_clause)) or spin_off.listing_date
        if day < spin_off.listing_date:
            raise Refusal("%(code)s cannot join before %(day)s.", code=code, day=spin_off.listing_date)
        explanation = message("Spun off from %(code)s, and a member of TOPIX Banks.", code=spin_off.action.code)
        reason = Reason("spin_off", explanation, self.succession_clause)
        draft.changes.append(Change(day, code, ChangeKind.ADD, reason, Holding(code)))
        listing = Dating(message("It joins when it lists, on %(day)s.", day=spin_off.listing_date))
        draft.explain(code, Cited(ref_of(spin_off.action)), listing, *moved(spin_off.listing_date, day), _ENTRANTS)
        return draft.finish(spin_off.event(draft.situation, day).title, day)


def _is_topix_bank(situation: Situation, code: str, day: date) -> bool:
    profile = situation.facts.profile(code, day)
    return profile is not None and profile.topix and profile.tse_sector == TSE_BANKS
