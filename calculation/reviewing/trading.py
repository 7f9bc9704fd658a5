"""Sums of daily figures over a window, for every stock at once."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from functools import cache
from typing import Self

import numpy as np

from calculation.calendar import DAY, add_months
from calculation.facts import Facts
from calculation.prices import Matrix, Panel
from calculation.reviewing.universe import lineage

# From some of a panel's rows to one day-by-stock matrix for each figure, zero where a day does not count.
Measure = Callable[[Panel, slice], tuple[Matrix, ...]]


@dataclass(frozen=True)
class Window:
    first: date
    last: date

    @classmethod
    def of_months(cls, months: int, ending_on: date) -> Self:
        """The day that lies exactly so many months back is left out."""
        return cls(add_months(ending_on, -months) + DAY, ending_on)

    def sums(self, facts: Facts, codes: Iterable[str], measure: Measure) -> dict[str, list[float]]:
        """Each stock's sum of each figure, its predecessors' days included. Empty if the window has no prices."""
        lineages = {code: lineage(facts, code, self.last) for code in codes}
        slot_of = {code: slot for slot, code in enumerate({each for line in lineages.values() for each in line})}
        unwanted = len(slot_of)
        slots_of = cache(lambda codes: np.array([slot_of.get(code, unwanted) for code in codes], dtype=int))
        totals: Matrix | None = None
        for panel in facts.prices.panels(self.first, self.last):
            figures = measure(panel, panel.rows(self.first, self.last))
            if totals is None:
                totals = np.zeros((unwanted + 1, len(figures)))
            totals[slots_of(panel.codes)] += np.column_stack([figure.sum(axis=0) for figure in figures])
        if totals is None:
            return {}
        rows = totals.tolist()
        return {
            code: [sum(figure) for figure in zip(*(rows[slot_of[each]] for each in line), strict=True)]
            for code, line in lineages.items()
        }

    def daily_values(self, facts: Facts, codes: Iterable[str]) -> dict[str, Fraction]:
        """Each stock's mean trading value over the days that state one."""
        sums = self.sums(facts, codes, _stated_values)
        return {code: Fraction(value) / int(days) for code, (days, value) in sums.items() if days}


def _stated_values(panel: Panel, rows: slice) -> tuple[Matrix, ...]:
    value = panel.value[rows]
    return (~np.isnan(value)).astype(float), np.nan_to_num(value)
