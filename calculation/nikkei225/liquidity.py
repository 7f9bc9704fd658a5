"""The liquidity ranking (Selection Rules 2(1))."""

from bisect import bisect_left
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property, lru_cache
from typing import NamedTuple, Self

import numpy as np

from calculation.facts import Facts
from calculation.holdings import Reason
from calculation.messages import Refusal, message
from calculation.nikkei225.review_parameters import READING, WINDOW_YEARS, Reading
from calculation.nikkei225.universe import ineligibility
from calculation.parameters import Edition
from calculation.prices import Matrix, Panel
from calculation.records import Market
from calculation.reviewing.figures import listing
from calculation.reviewing.trading import Window
from calculation.reviewing.universe import MISSING_DATA, require_prices
from calculation.situation import Situation

_NO_TRADING = Reason(MISSING_DATA, message("It has no trading in the window, so it cannot be ranked."), "2(2)①")
_NO_PRICE = Reason(MISSING_DATA, message("It has no price, so it cannot be ranked."), "2(2)①")


class Trading(NamedTuple):
    """A stock's days with a high, a low and a positive trading value; `fluctuation` is their mean."""

    days: int
    total_value: float
    fluctuation: float

    @property
    def daily_value(self) -> float:
        return self.total_value / self.days


class Liquid(NamedTuple):
    code: str
    rank: int
    value_rank: int
    fluctuation_rank: int
    trading: Trading


@dataclass(frozen=True)
class Liquidity:
    """`unranked` says why each other Prime stock or constituent has no rank."""

    window: Window
    reading: Reading
    trading: Mapping[str, Trading]
    unranked: Mapping[str, Reason]

    @cached_property
    def ranked(self) -> tuple[Liquid, ...]:
        """By the sum of the two measures' ranks, then by total trading value, then by code."""
        stocks = {code: each for code, each in self.trading.items() if code not in self.unranked}
        by_total = self.reading == Reading.TOTAL
        values = _shared_ranks(
            {code: -(each.total_value if by_total else _settled(each.daily_value)) for code, each in stocks.items()}
        )
        calm = _shared_ranks({code: each.fluctuation for code, each in stocks.items()})
        order = sorted(stocks, key=lambda code: (values[code] + calm[code], -stocks[code].total_value, code))
        return tuple(Liquid(code, rank, values[code], calm[code], stocks[code]) for rank, code in enumerate(order, 1))

    @cached_property
    def rank_of(self) -> dict[str, int]:
        return {each.code: each.rank for each in self.ranked}

    def read_as(self, reading: Reading) -> Self:
        return replace(self, reading=reading)

    def without(self, excluded: Mapping[str, Reason]) -> Self:
        return replace(self, unranked={**self.unranked, **excluded})


def rank_by_liquidity(situation: Situation, base_date: date, edition: Edition) -> Liquidity:
    facts, constituents = situation.facts, situation.holdings(base_date)
    window = Window.of_months(12 * edition[WINDOW_YEARS], base_date)
    trading, unranked = _measure(facts, window, tuple(constituents))
    require_prices(facts, constituents, base_date)
    if idle := [code for code in constituents if code not in trading]:
        raise Refusal(
            "These constituents have no day with a high, a low and a trading value from %(first)s to %(last)s: "
            "%(codes)s. Load their prices and calculate again.",
            first=window.first,
            last=window.last,
            codes=listing(idle),
        )
    return Liquidity(window, edition[READING], trading, unranked)


# Every decision by staff, and every replacement between reviews, asks for the same five years again.
@lru_cache(maxsize=3)
def _measure(
    facts: Facts, window: Window, constituents: tuple[str, ...]
) -> tuple[Mapping[str, Trading], Mapping[str, Reason]]:
    day = window.last
    prime = (each.code for each in facts.profiles(day) if each.market == Market.PRIME)
    codes = sorted({*constituents, *(code for code in prime if facts.is_listed(code, day))})
    trading = {
        code: Trading(int(days), value, _settled(fluctuation / days))
        for code, (days, value, fluctuation) in window.sums(facts, codes, _daily_measures).items()
        if days
    }

    def obstacle(code: str) -> Reason | None:
        if reason := ineligibility(facts, code, day):
            return reason
        if code not in trading:
            return _NO_TRADING
        return None if facts.prices.latest(code, day) or facts.price(code, day) else _NO_PRICE

    return trading, {code: reason for code in codes if (reason := obstacle(code))}


def _daily_measures(panel: Panel, rows: slice) -> tuple[Matrix, ...]:
    high, low, value = panel.high[rows], panel.low[rows], panel.value[rows]
    traded = (high > 0) & (low > 0) & (value > 0)
    with np.errstate(divide="ignore", invalid="ignore"):
        fluctuation = high / low / value
    return traded.astype(float), np.where(traded, value, 0), np.where(traded, fluctuation, 0)


def _settled(mean: float) -> float:
    """Twelve digits, so that the noise of a float sum cannot part two equal means."""
    return float(f"{mean:.11e}")


def _shared_ranks(values: Mapping[str, float]) -> dict[str, int]:
    """Smallest first; equal values share the better rank."""
    ordered = sorted(values.values())
    return {code: bisect_left(ordered, value) + 1 for code, value in values.items()}
