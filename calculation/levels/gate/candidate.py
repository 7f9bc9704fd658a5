"""All that the gate may look at: one close, its eve, and what the office has on record."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cached_property
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from calculation.index import Index
from calculation.levels.calculator import Trading
from calculation.levels.gate.doubts import Doubt
from calculation.levels.rules import Reading
from calculation.parameters import Edition, Parameter
from calculation.prices import Matrix
from calculation.situation import Situation

Mask = NDArray[np.bool_]

# A float is cut to this many places before it meets a threshold, so that a move of exactly 8% is not over 8%.
_PLACES = 12


@dataclass(frozen=True)
class PublishedClose:
    """A close as it went out, with the index on the facts that were then known."""

    reading: Reading
    situation: Situation


@dataclass(frozen=True)
class Announcement:
    """The day of a notice, with the index on the facts that it was checked against."""

    date: date
    situation: Situation


@dataclass(frozen=True)
class Records:
    """What the office knows beyond the index's facts.

    Days from `live_from` are live, and earlier ones are history. `early_prices` names for each day the stocks whose
    price came before the market closed, and `still_trading` is today for as long as the market is open. `take_over` is
    set once the starting state or the history has changed under published closes. `addition` finds the notice
    that adds a stock on a day.
    """

    live_from: date = date.max
    published_close: Callable[[date], PublishedClose | None] = lambda day: None
    early_prices: Mapping[date, Collection[str]] = field(default_factory=dict)
    still_trading: date | None = None
    publisher_levels: Mapping[date, Decimal] = field(default_factory=dict)
    take_over: Doubt | None = None
    addition: Callable[[str, date], Announcement | None] = lambda code, day: None


@dataclass(frozen=True, eq=False)
class Eve:
    """The close before a candidate, as the data now gives it and, if it is out, as it was published."""

    trading: Trading
    published: PublishedClose | None = None

    @property
    def date(self) -> date:
        return self.trading.close.date

    @property
    def reading(self) -> Reading:
        """The figures that readers have, or will have."""
        return self.published.reading if self.published else self.trading.close.reading

    @cached_property
    def prices(self) -> Matrix:
        """The prices behind `reading`, so that rewriting yesterday's price cannot hide today's move."""
        trading = self.trading
        if self.published is None:
            return trading.prices
        then = self.published.situation.facts.prices.on(self.date, trading.codes)
        return np.where(trading.is_held & (then > 0), then, trading.prices)


@dataclass(frozen=True, eq=False)
class Candidate:
    """A close that is calculated and not yet published. Its arrays run along `trading.codes`.

    The first close of an index has no `eve`.
    """

    index: Index
    situation: Situation
    trading: Trading
    eve: Eve | None
    records: Records

    @property
    def date(self) -> date:
        return self.trading.close.date

    @property
    def reading(self) -> Reading:
        return self.trading.close.reading

    @cached_property
    def edition(self) -> Edition:
        return self.situation.edition(self.date)

    @property
    def publisher_agrees(self) -> bool:
        return self.records.publisher_levels.get(self.date) == self.reading.level

    @cached_property
    def base_prices(self) -> Matrix:
        """The day's base prices, carried from the eve's prices as they were published."""
        if self.eve is None:
            return self.trading.base_prices
        return self.trading.base_prices * ratio(self.eve.prices, self.eve.trading.prices)

    @cached_property
    def weights(self) -> Matrix:
        """At the base prices."""
        values = self.trading.quantities * self.base_prices
        return values / float(values.sum())

    @cached_property
    def moves(self) -> Matrix:
        return ratio(self.trading.prices, self.base_prices) - 1

    @cached_property
    def median_move(self) -> float:
        """Of the constituents that have a price."""
        moves = self.moves[self.trading.has_price]
        return float(np.median(moves)) if moves.size else 0.0

    def exceeds(self, value: float, limit: Parameter[Decimal]) -> bool:
        return is_over(value, self.edition[limit])

    def where_exceeds(self, values: Matrix, limit: Parameter[Decimal]) -> Mask:
        return np.round(np.abs(values), _PLACES) > float(self.edition[limit])

    def codes_of(self, chosen: Mask) -> tuple[str, ...]:
        return tuple(compress(self.trading.codes, chosen.tolist()))


def is_over(value: float, limit: Decimal) -> bool:
    """Whether the value's size is over the limit, whatever its sign."""
    return round(abs(float(value)), _PLACES) > float(limit)


def ratio(numerators: Matrix, denominators: Matrix) -> Matrix:
    """One where there is nothing to divide, as for a stock that is not held."""
    result: Matrix = np.divide(numerators, denominators, out=np.ones_like(numerators), where=denominators > 0)
    return result
