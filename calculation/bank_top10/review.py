"""The Bank Top 10's periodic review (guidebook 3(3) and 4(4))."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import partial

from calculation.bank_top10.ranking import Ranked, rank_by_market_cap
from calculation.bank_top10.review_parameters import PARAMETERS, SCHEDULE, SIZE, WEIGHT_CAP
from calculation.bank_top10.selection import CLAUSE, reasons, select
from calculation.bank_top10.standings import ranking
from calculation.bank_top10.universe import ineligibility
from calculation.bank_top10.working import SHARE, review_lines
from calculation.capping import capped_factors, weights
from calculation.holdings import Holding, Reason
from calculation.messages import message
from calculation.outcome import Caution, Outcome
from calculation.records import Market
from calculation.reviewing import cautions
from calculation.reviewing.discretion import EXCLUDE, exclude_option, exclusions, late_split_options, require_known
from calculation.reviewing.reconstitution import Reconstitution, Seats
from calculation.reviewing.rules import ReviewRules
from calculation.reviewing.setting import LATE_SPLITS, Setting
from calculation.reviewing.universe import require_prices, require_share_counts
from calculation.reviewing.weights import weights_table
from calculation.rounding import plain, round_down, times
from calculation.situation import Situation


class BankTop10Review(ReviewRules):
    parameters = PARAMETERS
    timetable = SCHEDULE

    def calculate(self, setting: Setting) -> Outcome:
        require_known(setting.choices, {EXCLUDE, LATE_SPLITS})
        require_prices(setting.facts, setting.sitting, setting.base_date)
        require_share_counts(setting.facts, setting.sitting, setting.base_date)
        ranked = rank_by_market_cap(setting.situation, setting.base_date, setting.edition, exclusions(setting, "3(2)"))
        seats = Seats(setting, CLAUSE, restores_the_count=True)
        banks = select(seats, ranked)
        prices = {bank.code: bank.price for bank in banks}
        shares = {bank.code: round_down(bank.shares, SHARE) for bank in banks}
        capped = capped_factors(prices, shares, setting.edition[WEIGHT_CAP], SHARE)
        factors = {code: times(capped[code], setting.split_ratio(code)) for code in prices}
        holdings = {code: Holding(code, factor) for code, factor in factors.items()}
        result = Reconstitution(seats, holdings, reasons(seats, ranked, banks))
        lowered = {seats.holder(code) for code in capped if capped[code] < shares[code]}
        outcome = result.outcome(setting.edition[SIZE], _inherited, partial(_revised, setting, lowered))
        weighed = weights_table(weights(prices, shares), weights(prices, capped), factors)
        return replace(
            outcome,
            workings=result.workings(outcome.changes, partial(review_lines, setting, ranked, banks, capped)),
            cautions=(*_cautions(result, ranked), *outcome.cautions),
            options=(exclude_option("3(2)"), *late_split_options(setting, holdings, "4(4)")),
            tables=(weighed,),
            ranking=ranking(result, ranked, weighed),
        )

    def ineligibility(self, situation: Situation, code: str, day: date) -> Reason | None:
        return ineligibility(situation.facts, code, day, situation.edition(day))


def _inherited(estate: list[tuple[Holding, Decimal]]) -> Holding:
    """A new parent takes the old factors times their ratios."""
    return replace(estate[0][0], factor=sum((times(old.factor, ratio) for old, ratio in estate), Decimal(0)))


def _revised(setting: Setting, lowered: set[str], previous: Holding, holding: Holding) -> Reason:
    if holding.code in lowered:
        cap = plain(setting.edition[WEIGHT_CAP] * 100)
        return Reason("cap", message("Its weight on the base date is capped at %(cap)s%%.", cap=cap), "4(4)")
    return Reason("share_count", message("The weight factor follows its share count on the base date."), "4(4)")


def _cautions(result: Reconstitution, ranked: Ranked) -> Iterator[Caution]:
    setting = result.seats.setting
    yield from cautions.price_gaps(setting, ranked.window)
    yield from cautions.carried_prices(setting, (bank.code for bank in ranked.banks))
    yield from cautions.late_splits(setting, result.selected)
    yield from cautions.late_news(setting, result.in_their_own_right, partial(ineligibility, edition=setting.edition))
    profiles = (setting.facts.profile(code, setting.base_date) for code in ranked.unranked)
    yield from cautions.about(
        "no_industry",
        (each.code for each in profiles if each and each.market == Market.PRIME and not each.nikkei_industry),
        lambda codes: message(
            "Banks by TSE sector, left out because no Nikkei industry is known: %(codes)s.", codes=codes
        ),
    )
