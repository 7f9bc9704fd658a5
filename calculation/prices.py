"""Daily prices, held a month at a time as day-by-stock matrices."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property, partial
from typing import TYPE_CHECKING, Self

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    import pandas as pd

Matrix = NDArray[np.float64]
COLUMNS = ("high", "low", "close", "value", "quote")


def as_decimal(price: float) -> Decimal:
    """The decimal that was stored: a float keeps up to 15 digits exactly."""
    return Decimal(repr(float(price)))


@dataclass(frozen=True, eq=False)
class Panel:
    """One month of prices: a row for each day, a column for each code, NaN where there is none."""

    days: tuple[date, ...]
    codes: tuple[str, ...]
    high: Matrix
    low: Matrix
    close: Matrix
    value: Matrix
    quote: Matrix

    @classmethod
    def from_frame(cls, rows: "pd.DataFrame") -> Self:
        """From rows with a datetime `date`, a `code` and any of the price columns."""
        day_of_row, days = rows["date"].factorize(sort=True)
        code_of_row, codes = rows["code"].astype(str).factorize(sort=True)
        matrices = {name: np.full((len(days), len(codes)), np.nan) for name in COLUMNS}
        for name in matrices.keys() & set(rows.columns):
            matrices[name][day_of_row, code_of_row] = rows[name].to_numpy(dtype=float)
        return cls(tuple(day.date() for day in days), tuple(codes), **matrices)

    @cached_property
    def column_of(self) -> dict[str, int]:
        return {code: column for column, code in enumerate(self.codes)}

    @cached_property
    def price(self) -> Matrix:
        """The quote, else the close."""
        return np.where(np.isnan(self.quote), self.close, self.quote)

    def rows(self, first: date, last: date) -> slice:
        """The rows from `first` to `last`, both included."""
        return slice(bisect_left(self.days, first), bisect_right(self.days, last))


@dataclass(frozen=True, eq=False)
class Closes:
    """The part of a panel that levels need, at a fifth of its size: the quote, else the close."""

    days: tuple[date, ...]
    column_of: dict[str, int]
    price: Matrix


class Prices:
    """Every month's panel, keyed by the month's first day and fetched when first needed.

    `light` may offer a cheaper way to the same months' closes and quotes.
    """

    def __init__(
        self, months: Mapping[date, Callable[[], Panel]], light: Mapping[date, Callable[[], Panel]] | None = None
    ) -> None:
        self._fetchers = dict(sorted(months.items()))
        self._light = light or months
        self._panels: dict[date, Panel] = {}
        self._closes: dict[date, Closes] = {}

    @classmethod
    def from_frame(cls, rows: "pd.DataFrame") -> Self:
        months = rows["date"].to_numpy().astype("datetime64[M]")
        return cls({month.item(): partial(Panel.from_frame, rows[months == month]) for month in np.unique(months)})

    def through(self, last: date) -> "Prices":
        """The same prices without those after `last`. Whole months that are in memory are shared."""
        month = last.replace(day=1)
        whole = [earlier for earlier in self._fetchers if earlier < month]
        months = {earlier: partial(self._panel, earlier) for earlier in whole}
        light = {earlier: self._light[earlier] for earlier in whole}
        if month in self._fetchers and self._closes_of(month).days[0] <= last:
            months[month] = partial(_cut, partial(self._panel, month), last)
            light[month] = partial(_cut, self._light[month], last)
        shorter = Prices(months, light)
        shorter._closes = {earlier: self._closes[earlier] for earlier in whole if earlier in self._closes}
        return shorter

    def panels(self, first: date = date.min, last: date = date.max) -> Iterator[Panel]:
        """The panels that overlap the span, oldest first. `Panel.rows` trims them to it."""
        return (self._panel(month) for month in self._fetchers if first.replace(day=1) <= month <= last)

    def closes(self, first: date = date.min, last: date = date.max) -> Iterator[Closes]:
        """As `panels`, but keeping only the prices in memory."""
        return (self._closes_of(month) for month in self._fetchers if first.replace(day=1) <= month <= last)

    def days(self, first: date = date.min, last: date = date.max) -> list[date]:
        """The days on which any stock has a row."""
        return [day for month in self.closes(first, last) for day in month.days if first <= day <= last]

    def on(self, day: date, codes: Sequence[str]) -> Matrix:
        """These stocks' quotes or closes of one day, NaN where there is none."""
        for month in self.closes(day, day):
            if day in month.days:
                columns = np.array([month.column_of.get(code, -1) for code in codes], dtype=int)
                return np.where(columns < 0, np.nan, month.price[month.days.index(day), columns])
        return np.full(len(codes), np.nan)

    def codes_with_row(self, day: date) -> set[str]:
        """The stocks with any figure for the day, even if it is only a trading value of zero."""
        for panel in self.panels(day, day):
            if day in panel.days:
                figures = np.array([getattr(panel, name)[panel.days.index(day)] for name in COLUMNS])
                return {panel.codes[column] for column in np.flatnonzero(~np.isnan(figures).all(axis=0)).tolist()}
        return set()

    @cached_property
    def last_day(self) -> date | None:
        return self._closes_of(max(self._fetchers)).days[-1] if self._fetchers else None

    def latest(self, code: str, day: date, since: date = date.min) -> tuple[date, Decimal] | None:
        """The stock's last quote or close from `since` to `day`, with its date."""
        first_month = since.replace(day=1)
        for month in reversed(self._fetchers):
            if not first_month <= month <= day or (column := self._closes_of(month).column_of.get(code)) is None:
                continue
            closes = self._closes_of(month)
            for row in reversed(range(bisect_left(closes.days, since), bisect_right(closes.days, day))):
                if (price := closes.price[row, column]) > 0:
                    return closes.days[row], as_decimal(price)
        return None

    def _closes_of(self, month: date) -> Closes:
        if month not in self._closes:
            panel = self._panels.get(month) or self._light[month]()
            self._closes[month] = Closes(panel.days, panel.column_of, panel.price)
        return self._closes[month]

    def _panel(self, month: date) -> Panel:
        if month not in self._panels:
            self._panels[month] = self._fetchers[month]()
        return self._panels[month]


def _cut(fetch: Callable[[], Panel], last: date) -> Panel:
    panel = fetch()
    rows = panel.rows(date.min, last)
    return Panel(panel.days[rows], panel.codes, **{name: getattr(panel, name)[rows] for name in COLUMNS})
