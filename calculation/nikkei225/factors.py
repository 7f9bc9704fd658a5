"""Price adjustment factors (PAFs) and capping ratios."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from decimal import Decimal
from fractions import Fraction

from calculation.facts import Facts
from calculation.holdings import Holding
from calculation.messages import Refusal
from calculation.nikkei225.review_parameters import ENTRY_WEIGHT, LARGE_SPLIT
from calculation.parameters import Edition
from calculation.rounding import round_down, round_up, with_places

TENTH = Decimal("0.1")
ONE = Decimal("1.0")
_RATIO_UNIT = Decimal("0.0001")


def capped_paf(holding: Holding) -> Decimal:
    """The factor that the index really uses (guidebook 3(3))."""
    return holding.factor if holding.capping_ratio is None else scaled_paf(holding.factor, holding.capping_ratio)


def is_capped(holding: Holding) -> bool:
    return holding.capping_ratio is not None and holding.capping_ratio < 1


def adjusted_prices(facts: Facts, holdings: Mapping[str, Holding], day: date) -> dict[str, Fraction]:
    return {code: _price(facts, code, day) * Fraction(capped_paf(holding)) for code, holding in holdings.items()}


def adjusted_sum(facts: Facts, holdings: Mapping[str, Holding], day: date) -> Fraction:
    return sum(adjusted_prices(facts, holdings, day).values(), Fraction())


def entry_price(facts: Facts, code: str, base_date: date, entry_date: date, known_on: date = date.max) -> Fraction:
    """The base date's price, in the shares that there will be on entry."""
    return _price(facts, code, base_date) / Fraction(facts.split_ratio(code, base_date, entry_date, known_on=known_on))


def entry_paf(price: Fraction, total: Fraction, edition: Edition) -> Decimal:
    """The largest PAF that keeps a new stock within 1% of the adjusted prices' sum (guidebook 3(2)①)."""
    return min(ONE, max(TENTH, round_down(fitting_paf(price, total, edition), TENTH)))


def fitting_paf(price: Fraction, total: Fraction, edition: Edition) -> Fraction:
    """The PAF, not rounded, at which a new stock would weigh just its limit."""
    return total * Fraction(edition[ENTRY_WEIGHT]) / price


def halved(holding: Holding) -> Holding:
    """Half the PAF, rounded up, with the whole kept for the next review (guidebook 3(2)①)."""
    return replace(holding, factor=round_up(Fraction(holding.factor) / 2, TENTH), planned_factor=holding.factor)


def is_large_split(ratio: Decimal, edition: Edition) -> bool:
    return max(Fraction(ratio), 1 / Fraction(ratio)) >= edition[LARGE_SPLIT]


def scaled_paf(paf: Decimal, ratio: Decimal) -> Decimal:
    return max(TENTH, round_down(Fraction(paf) * Fraction(ratio), TENTH))


def revised_for_split(holding: Holding, ratio: Decimal) -> Holding:
    """The holding that keeps the adjusted price through a large-scale split (guidebook 3(2)②, 3(3))."""
    planned = holding.planned_factor and scaled_paf(holding.planned_factor, ratio)
    revised = replace(holding, factor=scaled_paf(holding.factor, ratio), planned_factor=planned)
    wanted = scaled_paf(capped_paf(holding), ratio)
    if capped_paf(revised) == wanted:
        return revised
    return with_ratio(revised, round_up(Fraction(wanted) / Fraction(revised.factor), _RATIO_UNIT))


def with_ratio(holding: Holding, ratio: Decimal) -> Holding:
    """A capping ratio of 1 is cancelled."""
    return replace(holding, capping_ratio=with_places(ratio) if ratio < 1 else None)


def tightened(holding: Holding) -> Holding | None:
    """The ratio stepped down until the capped PAF falls, or `None` if it cannot (guidebook 3(3))."""
    ratio = round_up(holding.capping_ratio or ONE, TENTH)
    while (ratio := ratio - TENTH) > 0:
        if capped_paf(stepped := with_ratio(holding, ratio)) < capped_paf(holding):
            return stepped
    return None


def eased(holding: Holding) -> Holding:
    """The ratio stepped up until the capped PAF rises or the ratio is cancelled (guidebook 3(3))."""
    ratio = round_down(holding.capping_ratio or ONE, TENTH) + TENTH
    while ratio < 1 and capped_paf(with_ratio(holding, ratio)) == capped_paf(holding):
        ratio += TENTH
    return with_ratio(holding, ratio)


def _price(facts: Facts, code: str, day: date) -> Fraction:
    if not (price := facts.price(code, day)):
        raise Refusal("%(code)s has no price on or before %(day)s. Load its prices first.", code=code, day=day)
    return price
