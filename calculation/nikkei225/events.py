"""The Nikkei 225 between reviews (guidebook 2(3), 2(4))."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from calculation.events.causes import Cause
from calculation.events.departures import Departure, by_reclassification
from calculation.events.draft import Draft
from calculation.events.matters import Matter
from calculation.events.nikkei import DESIGNATION_DELAY, SUPERVISION_NOTICE, NikkeiEvents
from calculation.events.removals import Vacancy
from calculation.events.uncovered import CAPPING_RATIO, FACTOR, UncoveredRules
from calculation.facts import Facts
from calculation.holdings import Holding
from calculation.messages import Message
from calculation.nikkei225.entries import base_date_for, entry_holding, sector_on
from calculation.nikkei225.factors import TENTH, revised_for_split
from calculation.nikkei225.levels import Nikkei225Levels
from calculation.nikkei225.review_parameters import FACTOR_NOTICE, SIZE
from calculation.nikkei225.splits import large_splits
from calculation.nikkei225.universe import ineligibility
from calculation.nikkei225.vacancies import FOLD, coming_review, fill_place, open_vacancies
from calculation.nikkei225.working import ratio_lines
from calculation.notice_periods import ADVISED_NOTICE, DESIGNATION_NOTICE, OTHER_NOTICE
from calculation.records import Market
from calculation.situation import Situation
from calculation.working.lines import Line


class Nikkei225Events(NikkeiEvents):
    parameters = (DESIGNATION_DELAY, DESIGNATION_NOTICE, SUPERVISION_NOTICE, OTHER_NOTICE, ADVISED_NOTICE)
    uncovered = UncoveredRules("4(2)", (FACTOR, CAPPING_RATIO), TENTH, factor_notice=FACTOR_NOTICE, size=SIZE)
    clauses = dict.fromkeys(Cause, "2(3)①") | {Cause.COMPANY_SPLIT: "2(3)④ii"}
    succession_clause = "2(3)④"
    dates_clause = "2(3)⑤"
    spin_off_clause = "4(2)"
    levels = Nikkei225Levels()
    needs_committee = True

    def matters(self, situation: Situation) -> Iterator[Matter]:
        yield from super().matters(situation)
        yield from large_splits(situation)
        yield from open_vacancies(situation)

    def departures(self, situation: Situation, code: str) -> Iterator[Departure]:
        yield from super().departures(situation, code)
        yield from by_reclassification(situation.facts, code, Cause.LEFT_PRIME, lambda now: now.market == Market.PRIME)

    def is_barred(self, facts: Facts, code: str, day: date) -> bool:
        return ineligibility(facts, code, day) is not None

    def removal_day(self, draft: Draft, departure: Departure, day: date, *, is_succeeded: bool) -> date:
        """A stock whose deletion is folded into the review waits for it, if it is still listed by then."""
        if not is_succeeded and draft.offer(FOLD):
            review_day = coming_review(draft.situation, day).effective_date
            day = review_day if draft.situation.facts.is_listed(departure.code, review_day) else day
        return super().removal_day(draft, departure, day, is_succeeded=is_succeeded)

    def fill(self, draft: Draft, vacancy: Vacancy) -> None:
        fill_place(draft, vacancy)

    def inherited(self, situation: Situation, vacancy: Vacancy, ratio: Decimal) -> Holding:
        return revised_for_split(vacancy.holding, ratio)

    def inheritance(self, situation: Situation, vacancy: Vacancy, ratio: Decimal) -> Iterator[Line]:
        return ratio_lines(vacancy.holding, ratio)

    def admit_survivor(self, draft: Draft, vacancy: Vacancy, survivor: str) -> None:
        self.admit(draft, vacancy, entry_holding(draft, survivor, base_date_for(draft, vacancy.day), vacancy.day))

    def sector(self, situation: Situation, code: str, day: date) -> Message | None:
        return sector_on(situation, code, day)
