"""What one file's prices can show to be wrong or doubtful, with no stored data to compare them to."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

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
_MOST_STOCKS = 500  # a warning about more of them stands once, on every stock
_FARTHEST_AVERAGE = 1.5
_LEAST_TELLING_VALUE = 10_000_000  # below it, a value rounded to millions is too coarse to compare

_ZERO = message("A price of zero beside other prices is read as no price.")
_CARRIED = message("A flat price with no volume is read as no trade.")
_EMPTY = message("A row with no figure is a day without trades, so nothing is stored for it.")
_NO_VOLUME = message("There is a close but no volume, so it may not be a traded price.")
_RIGHTS = message("The stock goes ex-rights. The file gives no terms, so enter the rights issue if it is not on file.")
_OUT_OF_RANGE = message("The open or the close lies outside the day's low and high.")
_OFF_TICK = message("The close is not a multiple of ¥0.1, so it looks adjusted rather than traded.")
_NO_VALUE = message("Shares were traded but there is no trading value, so the day does not count towards liquidity.")
_NOT_DAILY = message("The rows are a week or more apart, so they may be weekly or monthly bars, not days.")
_ODD_VALUE = message("The trading value is far from volume times price: prices may be adjusted, or a unit wrong.")
# These say how the rows were read, and are no cause for a warning.
_REMARKS = frozenset({_CARRIED.text, _EMPTY.text})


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

    @cached_property
    def are_empty(self) -> NDArray[np.bool_]:
        """The rows with no figure. Read it only once the days without trades are blanked."""
        return ~_any(self.numbers, lambda column: ~np.isnan(column))

    def code(self, position: int) -> str:
        return str(self.codes[position].as_py())


@dataclass
class _Tally:
    row: int
    first: str
    count: int = 0

    def message(self, text: str) -> Message:
        return message(
            "%(doubt)s Rows: %(count)s, first %(first)s.",
            doubt=Message(text),
            count=f"{self.count:,}",
            first=self.first,
        )


@dataclass
class PriceChecks:
    """A warning is given once for each stock in a file, with a count and its first case.

    `tallies` go by the warning's text, and then by its stock or by `None` for the whole file.
    """

    match: Match
    inquiry: Inquiry
    tallies: dict[str, dict[str | None, _Tally]] = field(default_factory=dict)
    codes: set[str] = field(default_factory=set)

    def apply(self, quotes: Quotes) -> None:
        """Blank the days with no trade, in place, and check the others."""
        self._blank_days_without_trades(quotes)
        self._count(_EMPTY, quotes, quotes.are_empty)
        if len(self.codes) <= _MOST_STOCKS:
            self.codes.update(filter(None, quotes.codes.dictionary.to_pylist()))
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
        if volume is not nothing and (volume == 0).any():
            self._count(_NO_VOLUME, quotes, (volume == 0) & (close > 0) & ~(value > 0))
        if volume is not nothing and value is not nothing:
            expected = volume * close
            is_far = (value > expected * _FARTHEST_AVERAGE) | (value * _FARTHEST_AVERAGE < expected)
            self._count(_ODD_VALUE, quotes, is_far & (value > 0) & (expected > _LEAST_TELLING_VALUE))
            self._count(_NO_VALUE, quotes, (volume > 0) & np.isnan(value))

    def note_rights(self, quotes: Quotes, found: NDArray[np.bool_]) -> None:
        self._count(_RIGHTS, quotes, found)

    def report(self) -> None:
        for flaw in self._flaws_of_the_file():
            if not 1 < len(self.codes) <= _MOST_STOCKS:
                self.inquiry.warn(flaw, code=min(self.codes) if len(self.codes) == 1 else None)
                continue
            for code in sorted(self.codes):
                self.inquiry.warn(message("%(heading)s: %(details)s", heading=code, details=flaw), code=code)
        for text, tallies in self.tallies.items():
            whole = tallies.pop(None)
            if text in _REMARKS:
                self.inquiry.assume(whole.message(text))
            elif len(tallies) > _MOST_STOCKS:
                self.inquiry.warn(whole.message(text), whole.row)
            else:
                for stock, tally in tallies.items():
                    self.inquiry.warn(tally.message(text), tally.row, code=stock)

    def _flaws_of_the_file(self) -> Iterator[Message]:
        present = self.match.positions
        if self._is_adjusted:
            yield message("These prices are adjusted for later splits, so older ones may not be those traded.")
        if self.match.layout.is_adjusted and "close" in present and not self._has_two_closes:
            yield message(
                "With no “Adj Close” beside it, yfinance’s close is adjusted for dividends too, as in history(). "
                "Download the prices with auto_adjust=False."
            )
        if "value" not in present and ("volume" in present or "high" in present):
            yield message("There is no trading value, so these days do not count towards liquidity.")

    @property
    def _has_two_closes(self) -> bool:
        return {"close", "adjclose"} <= set(self.match.header.words)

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
        if self.match.layout.is_feed and {"volume", "close"} <= quotes.numbers.keys():
            # Vendors carry the last price through days on which nothing traded.
            is_flat = prices["high"] == prices["low"] if {"high", "low"} <= prices.keys() else prices["close"] > 0
            carried = (quotes.numbers["volume"] == 0) & is_flat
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
        tallies, positions = self.tallies.setdefault(doubt.text, {}), np.flatnonzero(found)
        cases: list[tuple[str | None, int, int]] = [(None, int(positions[0]), len(positions))]
        if doubt.text not in _REMARKS and len(tallies) <= _MOST_STOCKS + 1:
            stocks = arrays.to_numpy(quotes.codes.indices)[positions]
            _, firsts, counts = np.unique(stocks, return_index=True, return_counts=True)
            cases += [
                (quotes.code(at), at, count)
                for at, count in zip(positions[firsts].tolist(), counts.tolist(), strict=True)
            ]
        for code, at, count in cases:
            if code not in tallies:
                tallies[code] = _Tally(int(quotes.rows[at]), f"{quotes.code(at)} {keys.day_of(quotes.days[at])}")
            tallies[code].count += count


def _are_weeks_apart(days: NDArray[np.int32]) -> bool:
    """A holiday can move a weekly bar by a few days."""
    gaps = np.abs(np.diff(days[:_BARS_COMPARED]))
    return len(gaps) > 2 and bool(gaps.min() > 1 and np.median(gaps) >= 7)


def _any(columns: dict[str, Floats], test: Callable[[Floats], NDArray[np.bool_]]) -> NDArray[np.bool_]:
    found: NDArray[np.bool_] = np.logical_or.reduce([test(column) for column in columns.values()])
    return found
