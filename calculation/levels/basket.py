"""Prices times quantities, summed exactly at the speed of integers."""

from collections.abc import Iterable, Iterator
from datetime import date
from decimal import Decimal
from fractions import Fraction

import numpy as np

from calculation.levels.quantities import Quantities
from calculation.prices import Matrix, Prices, as_decimal

# Prices count as whole millionths of a yen. The few that are not, such as a third of a price, are added apart.
_TICKS = 10**6
_MOST_EXACT_TICKS = 10**15
_FLOAT_MARGIN = 1e-9


class Basket:
    """The stocks held now, each with its quantity and latest price. `codes` are all that it may ever hold."""

    def __init__(self, codes: Iterable[str]) -> None:
        self.codes = sorted(codes)
        self.quantities: dict[str, Decimal] = {}
        self._column_of = {code: column for column, code in enumerate(self.codes)}
        self._is_held = np.zeros(len(self.codes), dtype=bool)
        self._prices = np.zeros(len(self.codes))
        self._float_quantities = np.zeros(len(self.codes))
        self._theoretical: dict[int, Fraction] = {}
        self._row = Quantities(len(self.codes))

    def hold(self, code: str, quantity: Decimal, price: Fraction) -> None:
        column = self._column_of[code]
        self.quantities[code] = self._row[column] = quantity
        self._is_held[column], self._prices[column] = True, float(price)
        self._float_quantities[column] = float(quantity)
        self._theoretical.pop(column, None)
        if _TICKS % price.denominator or price.numerator * _TICKS >= _MOST_EXACT_TICKS * price.denominator:
            self._theoretical[column] = price

    def drop(self, code: str) -> None:
        column = self._column_of[code]
        del self.quantities[code]
        self._is_held[column], self._prices[column], self._row[column] = False, 0, Decimal(0)
        self._float_quantities[column] = 0
        self._theoretical.pop(column, None)

    def price(self, code: str) -> Fraction:
        return self._price(self._column_of[code])

    def price_row(self) -> Matrix:
        return self._prices.copy()

    def quantity_row(self) -> Matrix:
        return self._float_quantities.copy()

    def rows(self, prices: Prices, first: date) -> Iterator[tuple[date, Matrix]]:
        """Each day on which any stock has a price, with the prices of `codes`."""
        for month in prices.closes(first):
            columns = np.array([month.column_of.get(code, -1) for code in self.codes], dtype=int)
            matrix = np.where(columns < 0, np.nan, month.price[:, columns])
            for row in np.flatnonzero((month.price > 0).any(axis=1)).tolist():
                yield month.days[row], matrix[row]

    def jumps(self, row: Matrix, limit: Decimal) -> Iterator[tuple[str, Fraction, Decimal]]:
        """The held stocks that `row` moves beyond `limit` times their price, up or down, with both prices."""
        near = float(limit) * (1 - _FLOAT_MARGIN)
        suspects = self._is_held & (row > 0) & ((row > self._prices * near) | (row * near < self._prices))
        for column in np.flatnonzero(suspects).tolist():
            before, after = self._price(column), as_decimal(row[column])
            if not 1 / Fraction(limit) <= Fraction(after) / before <= Fraction(limit):
                yield self.codes[column], before, after

    def trade(self, row: Matrix) -> Fraction:
        """Take a day's prices. Returns the share of the held stocks that had one."""
        traded = self._is_held & (row > 0)
        np.copyto(self._prices, row, where=traded)
        self._theoretical = {column: price for column, price in self._theoretical.items() if not traded[column]}
        return Fraction(int(np.count_nonzero(traded)), len(self.quantities))

    def total(self) -> Fraction:
        ticks = np.rint(self._prices * _TICKS)
        apart = (ticks / _TICKS != self._prices) | (ticks >= _MOST_EXACT_TICKS)
        apart[list(self._theoretical)] = True
        ticks[apart] = 0
        others = (self.codes[column] for column in np.flatnonzero(apart).tolist())
        rest = sum(self.price(code) * Fraction(self.quantities[code]) for code in others)
        return self._row.dot(ticks.astype(np.int64)) / _TICKS + rest

    def _price(self, column: int) -> Fraction:
        return self._theoretical.get(column) or Fraction(as_decimal(self._prices[column]))
