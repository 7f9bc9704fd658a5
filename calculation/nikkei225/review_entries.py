"""The factors with which new stocks enter (guidebook 3(2)①)."""

from fractions import Fraction

from calculation.choices import Choice
from calculation.holdings import Holding
from calculation.messages import Refusal
from calculation.nikkei225.factors import ONE, TENTH, adjusted_sum, entry_paf, entry_price, halved
from calculation.nikkei225.review_candidates import Candidates
from calculation.nikkei225.selection import Side
from calculation.reviewing.discretion import number_of
from calculation.reviewing.setting import Setting

HALVE = "halve"
ADJUST = "adjust"


def price_on_entry(setting: Setting, code: str) -> Fraction:
    return entry_price(setting.facts, code, setting.base_date, setting.effective_date, setting.splits_known_on)


def entries(candidates: Candidates) -> dict[str, Holding]:
    setting, added = candidates.setting, candidates.codes(Side.ADD)
    total = adjusted_sum(setting.facts, setting.sitting, setting.base_date)
    holdings = {code: Holding(code, entry_paf(price_on_entry(setting, code), total, setting.edition)) for code in added}
    for choice in setting.chosen(HALVE, ADJUST):
        if holding := holdings.get(choice.code):
            holdings[choice.code] = _halve(holding) if choice.option == HALVE else _adjust(holding, choice)
        elif choice.code not in candidates.selection.dropped:
            raise Refusal("%(code)s is not being added in this review.", code=choice.code)
    return holdings


def can_be_halved(holding: Holding) -> bool:
    return holding.planned_factor is None and holding.factor > TENTH


def _halve(holding: Holding) -> Holding:
    if not can_be_halved(holding):
        raise Refusal("The factor of %(code)s is already halved, or too small to halve.", code=holding.code)
    return halved(holding)


def _adjust(holding: Holding, choice: Choice) -> Holding:
    """The new PAF replaces the whole one: a stock that was halved stays halved."""
    factor = number_of(choice, "factor")
    if not TENTH <= factor <= ONE or factor % TENTH:
        raise Refusal(
            "A new stock's factor is a multiple of 0.1 from 0.1 to 1, which %(factor)s is not.", factor=factor
        )
    adjusted = Holding(holding.code, factor.quantize(TENTH))
    return halved(adjusted) if holding.planned_factor and can_be_halved(adjusted) else adjusted
