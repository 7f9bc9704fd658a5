"""The Bank Top 10 between reviews (guidebook 3(4), 3(5))."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from calculation.bank_top10.levels import BankTop10Levels
from calculation.bank_top10.refill import REFILL_BELOW, REFILL_LOOKBACK, refill
from calculation.bank_top10.review_parameters import SIZE
from calculation.bank_top10.universe import BANKING
from calculation.bank_top10.working import SURVIVOR, estate_lines
from calculation.events.causes import Cause
from calculation.events.departures import Departure, by_reclassification
from calculation.events.draft import Draft
from calculation.events.nikkei import DESIGNATION_DELAY, SUPERVISION_NOTICE, NikkeiEvents, is_prime
from calculation.events.removals import Vacancy
from calculation.events.tenure import Tenure
from calculation.events.uncovered import UncoveredRules
from calculation.events.watches import Watch
from calculation.holdings import Holding
from calculation.messages import Refusal, message
from calculation.notice_periods import ADVISED_NOTICE, DESIGNATION_NOTICE, OTHER_NOTICE
from calculation.records import ActionKind, Market, Profile
from calculation.rounding import times
from calculation.situation import Situation
from calculation.working import inputs
from calculation.working.lines import Line


class BankTop10Events(NikkeiEvents):
    parameters = (
        REFILL_BELOW,
        REFILL_LOOKBACK,
        DESIGNATION_DELAY,
        DESIGNATION_NOTICE,
        SUPERVISION_NOTICE,
        OTHER_NOTICE,
        ADVISED_NOTICE,
    )
    uncovered = UncoveredRules("5(3)", size=SIZE)
    clauses = dict.fromkeys(Cause, "3(4)") | {Cause.COMPANY_SPLIT: "3(5)ii", Cause.LEFT_PRIME: "3(2)"}
    succession_clause = "3(5)i"
    dates_clause = "3(5)"
    spin_off_clause = "4(5)"
    levels = BankTop10Levels()

    def watches(self, situation: Situation) -> Iterator[Watch]:
        yield from super().watches(situation)
        advice = message("No rule removes it before the next review, which will find it ineligible.")
        facts = situation.facts
        for code in Tenure(situation.membership).codes:
            for cause, qualifies in ((Cause.LEFT_PRIME, _is_on_prime), (Cause.SECTOR_CHANGE, _is_bank)):
                for departure in by_reclassification(facts, code, cause, qualifies):
                    if facts.is_listed(code, departure.day):
                        yield Watch(departure, advice)

    def may_succeed(self, departure: Departure, successor: Profile) -> bool:
        return is_prime(successor) and (departure.cause != Cause.MERGER or _is_bank(successor))

    def inherited(self, situation: Situation, vacancy: Vacancy, ratio: Decimal) -> Holding:
        """A joint parent takes the factors of all the constituents that it replaces."""
        factors = (times(factor, own_ratio) for _code, factor, own_ratio in _estate(situation, vacancy, ratio))
        return replace(vacancy.holding, factor=sum(factors, Decimal(0)))

    def inheritance(self, situation: Situation, vacancy: Vacancy, ratio: Decimal) -> Iterator[Line]:
        return estate_lines(_estate(situation, vacancy, ratio))

    def admit_survivor(self, draft: Draft, vacancy: Vacancy, survivor: str) -> None:
        if not (shares := draft.situation.facts.share_count(survivor, vacancy.day)):
            raise Refusal("%(code)s has no share count on %(day)s. Load it first.", code=survivor, day=vacancy.day)
        self.admit(draft, vacancy, Holding(survivor, shares))
        draft.explain(survivor, inputs.share_count(draft.situation.facts, survivor, vacancy.day), SURVIVOR)

    def fill(self, draft: Draft, vacancy: Vacancy) -> None:
        """Of several removals on one day the last refills, so that all of them are counted."""
        situation = draft.situation
        later = (each for each, day in self.pending(situation) if day == vacancy.day)
        if not any(each.code > vacancy.departure.code and self.leaves_vacancy(situation, each) for each in later):
            refill(draft, vacancy.day)


def _estate(situation: Situation, vacancy: Vacancy, ratio: Decimal) -> list[tuple[str, Decimal, Decimal]]:
    """The code, factor and ratio of each constituent that the successor replaces."""
    departure, held = vacancy.departure, situation.holdings(situation.calendar.previous(vacancy.day))
    others = (
        (action.code, held[action.code].factor, action.ratio or Decimal(1))
        for action in situation.facts.origins_of(departure.successor or "")
        if action.action == ActionKind.SHARE_TRANSFER and action.code != departure.code and action.code in held
    )
    return [(departure.code, vacancy.holding.factor, ratio), *others]


def _is_on_prime(profile: Profile) -> bool:
    return profile.market == Market.PRIME


def _is_bank(profile: Profile) -> bool:
    return profile.nikkei_industry == BANKING
