"""What one file's prices can show to be wrong or doubtful, with no stored data to compare them to."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from calculation.messages import Message, message
from reviews.market import arrays
from reviews.market.reading import keys
from reviews.market.reading.inquiry import Inquiry
from reviews.market.reading.prices.floats import Floats
from reviews.market.reading.recognition import Match

PRICES = ("open", "high", "low", "close", "quote")
TRADING = ("volume", "value")
_SAYS_ADJUSTED = re.compile(r"adj|調整|修正", re.IGNORECASE)
_TICKS_IN_A_YEN = 10
_BARS_COMPARED = 50
_FARTHEST_AVERAGE = 1.5
_LEAST_TELLING_VALUE = 10_000_000  # below it, a value rounded to millions is too coarse to compare

_ZERO = message("A price of zero beside other prices is read as no price.")
_CARRIED = message("A flat price with no volume is read as no trade.")
_OUT_OF_RANGE = message("The open or the close lies outside the day's low and high.")
_OFF_TICK = message("The close is not a multiple of ¥0.1, so it looks adjusted rather than traded.")
_NO_VALUE = message("Shares were traded but there is no trading value, so the day does not count towards liquidity.")
_NOT_DAILY = message("The rows are a week or more apart, so they may be weekly or monthly bars, not days.")
_ODD_VALUE = message("The trading value is far from volume times price: prices may be adjusted, or a unit wrong.")


@dataclass(frozen=True)
class Quotes:
    """One batch of a file's rows."""

    rows: NDArray[np.int32]
    days: NDArray[np.int32]
    codes: pa.DictionaryArray
    numbers: dict[str, Floats]

    @property
    def prices(self) -> dict[str, Floats]:
        return {name: column for name, column in self.numbers.items() if name in PRICES}

    def code(self, position: int) -> str:
        return str(self.codes[position].as_py())


@dataclass
class _Tally:
    row: int
    first: str
    count: int = 0
    codes: set[str] = field(default_factory=set)


@dataclass
class PriceChecks:
    """A doubt is reported once for a file, with a count and its first case."""

    match: Match
    inquiry: Inquiry
    tallies: dict[str, tuple[Message, _Tally]] = field(default_factory=dict)

    def apply(self, quotes: Quotes) -> None:
        """Blank the days with no trade, in place, and check the others."""
        self._blank_days_without_trades(quotes)
        nothing = np.full(len(quotes.rows), np.nan)
        opening, high, low, close, volume, value = (
            quotes.numbers.get(name, nothing) for name in (*PRICES[:4], *TRADING)
        )
        for at in np.flatnonzero(high < low).tolist():
            problem = message(
                "%(code)s on %(date)s: the high, %(high)s, is below the low, %(low)s.",
                code=quotes.code(at),
                date=keys.day_of(quotes.days[at]),
                high=f"{high[at]:.15g}",
                low=f"{low[at]:.15g}",
            )
            self.inquiry.fault(problem, int(quotes.rows[at]), self.match.heading_of("high"))
        if self.match.layout.is_feed and "high" in quotes.numbers and _are_weeks_apart(quotes.days):
            self._count(_NOT_DAILY, quotes, close > 0)
        self._count(_OUT_OF_RANGE, quotes, (close > high) | (close < low) | (opening > high) | (opening < low))
        if not self._is_adjusted:
            ticks = close * _TICKS_IN_A_YEN
            self._count(_OFF_TICK, quotes, np.abs(ticks - np.rint(ticks)) > 1e-4)
        if volume is not nothing and value is not nothing:
            expected = volume * close
            is_far = (value > expected * _FARTHEST_AVERAGE) | (value * _FARTHEST_AVERAGE < expected)
            self._count(_ODD_VALUE, quotes, is_far & (value > 0) & (expected > _LEAST_TELLING_VALUE))
            self._count(_NO_VALUE, quotes, (volume > 0) & np.isnan(value))

    def report(self) -> None:
        present = self.match.positions
        if self._is_adjusted:
            self.inquiry.warn(
                message("These prices are adjusted for later splits, so older ones may not be those traded.")
            )
        if "value" not in present and ("volume" in present or "high" in present):
            self.inquiry.warn(message("There is no trading value, so these days do not count towards liquidity."))
        for doubt, tally in self.tallies.values():
            counted = message(
                "%(doubt)s Rows: %(count)s, first %(first)s.", doubt=doubt, count=f"{tally.count:,}", first=tally.first
            )
            if doubt is _CARRIED:
                self.inquiry.assume(counted)
            else:
                self.inquiry.warn(counted, tally.row, code=min(tally.codes) if len(tally.codes) == 1 else None)

    @property
    def _is_adjusted(self) -> bool:
        named = "close" in self.match.positions and _SAYS_ADJUSTED.search(self.match.heading_of("close"))
        return self.match.layout.is_adjusted or bool(named)

    def _blank_days_without_trades(self, quotes: Quotes) -> None:
        prices = quotes.prices
        if not prices:
            return
        had_zero = _any(prices, lambda column: column == 0)
        for column in prices.values() if had_zero.any() else ():
            column[column == 0] = np.nan
        if self.match.layout.is_feed and {"volume", "high", "low"} <= quotes.numbers.keys():
            # Vendors carry the last price through days on which nothing traded.
            carried = (quotes.numbers["volume"] == 0) & (prices["high"] == prices["low"])
            self._count(_CARRIED, quotes, carried)
            for name in prices.keys() - {"quote"}:
                prices[name][carried] = np.nan
        has_price = _any(prices, lambda column: column > 0)
        self._count(_ZERO, quotes, had_zero & has_price)
        for name in quotes.numbers.keys() & TRADING:
            quotes.numbers[name][~has_price & (quotes.numbers[name] == 0)] = np.nan

    def _count(self, doubt: Message, quotes: Quotes, found: NDArray[np.bool_]) -> None:
        if not found.any():
            return
        first = int(found.argmax())
        fresh = _Tally(int(quotes.rows[first]), f"{quotes.code(first)} {keys.day_of(quotes.days[first])}")
        _, tally = self.tallies.setdefault(doubt.text, (doubt, fresh))
        tally.count += int(found.sum())
        if len(tally.codes) < 2:  # all that matters is whether there is just one
            tally.codes.update(quotes.codes.filter(arrays.to_arrow(found)).unique().dictionary_decode().to_pylist())


def _are_weeks_apart(days: NDArray[np.int32]) -> bool:
    """A holiday can move a weekly bar by a few days."""
    gaps = np.abs(np.diff(days[:_BARS_COMPARED]))
    return len(gaps) > 2 and bool(gaps.min() > 1 and np.median(gaps) >= 7)


def _any(columns: dict[str, Floats], test: Callable[[Floats], NDArray[np.bool_]]) -> NDArray[np.bool_]:
    found: NDArray[np.bool_] = np.logical_or.reduce([test(column) for column in columns.values()])
    return found
