"""The four indices as the desk takes them over."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import numpy as np

from calculation.bank_top10.index import BANK_TOP10
from calculation.banks_high_dividend.index import BANKS_HIGH_DIVIDEND
from calculation.ex_financials.index import EX_FINANCIALS
from calculation.holdings import Holding, Opening
from calculation.nikkei225.index import NIKKEI225
from calculation.rounding import round_down, round_half_up
from reviews.demo.generator import cast
from reviews.demo.generator.companies import Company
from reviews.demo.generator.dates import OPENING
from reviews.demo.generator.trading import Trading

_COUNT = 225
# Every stock this liquid is a member, and none below the second mark, unless the story says otherwise.
_SURELY_IN, _SURELY_OUT = 105, 380
_GIANT_FACTOR = Decimal("6.0")
_DEAREST = 12_000
_LARGEST_BANK_WEIGHT = Fraction(34, 100)


def choose_225(companies: list[Company], rng: np.random.Generator) -> dict[int, Decimal]:
    """The members' price adjustment factors, by place."""
    members = {part.place for part in cast.PARTS if part.in_225}
    members |= {place for place in range(_SURELY_IN) if not companies[place].has_part}
    others = [place for place in range(_SURELY_IN, _SURELY_OUT) if not companies[place].has_part]
    members |= set(rng.choice(others, _COUNT - len(members), replace=False).tolist())
    factors = {place: _factor(companies[place], rng) for place in sorted(members)}
    return factors | {cast.GIANT.place: _GIANT_FACTOR}


def openings(companies: list[Company], factors: Mapping[int, Decimal], trading: Trading) -> dict[str, Opening]:
    def averaged(held: Mapping[int, Decimal], level: int, unit: str) -> Opening:
        total = sum(factor * trading.close(place, OPENING) for place, factor in held.items())
        holdings = tuple(Holding(companies[place].code, factor) for place, factor in held.items())
        return Opening(OPENING, holdings, divisor=round_half_up(Fraction(total) / level, Decimal(unit)))

    nikkei = averaged(factors, 41_250, "1e-8")
    top_ten = averaged(_weight_factors(companies), 31_480, "1e-4")
    return {
        NIKKEI225.slug: replace(nikkei, total_return=Decimal("73906.18"), net_total_return=Decimal("65512.40")),
        BANK_TOP10.slug: replace(top_ten, total_return=Decimal("52871.35"), net_total_return=Decimal("47604.92")),
        BANKS_HIGH_DIVIDEND.slug: Opening(
            OPENING, _high_dividend_holdings(companies), level=Decimal("1284.57"), total_return=Decimal("1322.06")
        ),
        EX_FINANCIALS.slug: Opening(OPENING, level=Decimal("2731.84"), total_return=Decimal("4518.29")),
    }


def _factor(company: Company, rng: np.random.Generator) -> Decimal:
    if company.price > _DEAREST:
        return round_down(Fraction(_DEAREST / company.price), Decimal("0.1"))
    has_split = not company.has_part and company.price < _DEAREST / 3 and rng.random() < 0.3
    return Decimal(f"{rng.integers(2, 5)}.0" if has_split else "1.0")


def _weight_factors(companies: list[Company]) -> dict[int, Decimal]:
    shares = {part.place: Decimal(companies[part.place].shares) for part in cast.TOP_TEN_BANKS}
    largest = cast.BANKS[0].place
    scale = _cap(companies, cast.TOP_TEN_BANKS, floating=False)
    return shares | {largest: round_down(companies[largest].shares * scale, Decimal(1))}


def _high_dividend_holdings(companies: list[Company]) -> tuple[Holding, ...]:
    by_total, by_yield = cast.BANKS[:3], (*cast.GENEROUS_BANKS, *cast.DIVIDEND_CUTTERS)
    cap_factor = round_down(_cap(companies, (*by_total, *by_yield), floating=True), Decimal("1e-6"))
    return tuple(
        Holding(
            companies[part.place].code,
            cap_factor if part == cast.BANKS[0] else Decimal(1),
            selected_by="total_dividends" if part in by_total else "dividend_yield",
        )
        for part in (*by_total, *by_yield)
    )


def _cap(companies: list[Company], banks: Sequence[cast.Part], *, floating: bool) -> Fraction:
    """The factor that leaves the first bank just under the limit, as an earlier review would have."""
    members = [companies[part.place] for part in banks]
    largest, *rest = (Fraction(each.price * each.shares * (each.free_float if floating else 1)) for each in members)
    return min(Fraction(1), sum(rest) * _LARGEST_BANK_WEIGHT / (1 - _LARGEST_BANK_WEIGHT) / largest)
