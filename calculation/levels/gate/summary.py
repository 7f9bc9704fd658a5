"""An unpublished close as people see it before it goes out: its figures, and the stocks behind them."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction

import numpy as np

from calculation.levels.gate.candidate import Candidate
from calculation.levels.gate.wording import HUNDREDTH
from calculation.levels.sheet import shown
from calculation.rounding import round_half_up

_MOVERS = 5
_NAMED_AT_MOST = 50


@dataclass(frozen=True)
class StockLine:
    """`move` and `weight` are percentages, and `points` is what the stock adds to the level. `price` may be absent."""

    code: str
    base_price: Decimal
    price: Decimal | None
    move: Decimal
    weight: Decimal
    points: Decimal


@dataclass(frozen=True)
class CloseSummary:
    """`movers` add or take the most points. `named` are the heaviest of the stocks that a hold names."""

    date: date
    level: Decimal
    divisor: Decimal
    total_return: Decimal | None = None
    previous_level: Decimal | None = None
    previous_divisor: Decimal | None = None
    previous_total_return: Decimal | None = None
    publisher_level: Decimal | None = None
    movers: tuple[StockLine, ...] = ()
    named: tuple[StockLine, ...] = ()

    @property
    def change(self) -> Decimal | None:
        return None if self.previous_level is None else self.level - self.previous_level

    @property
    def change_percent(self) -> Decimal | None:
        return round_half_up((self.level / self.previous_level - 1) * 100, HUNDREDTH) if self.previous_level else None


def summarise(candidate: Candidate, named: Collection[str] = ()) -> CloseSummary:
    trading, reading, before = candidate.trading, candidate.reading, candidate.eve.reading if candidate.eve else None
    points = trading.quantities * (trading.prices - candidate.base_prices)
    points *= float(reading.level) / float(trading.close.total)

    def line(column: int) -> StockLine:
        return StockLine(
            trading.codes[column],
            shown(Fraction(candidate.base_prices[column])),
            shown(Fraction(trading.prices[column])) if trading.has_price[column] else None,
            *map(_rounded, (candidate.moves[column] * 100, candidate.weights[column] * 100, points[column])),
        )

    movers = (line(column) for column in np.argsort(-np.abs(points), kind="stable")[:_MOVERS].tolist())
    heaviest = np.argsort(-candidate.weights, kind="stable").tolist() if named else []
    behind = [column for column in heaviest if trading.is_held[column] and trading.codes[column] in named]
    return CloseSummary(
        candidate.date,
        reading.level,
        reading.divisor,
        reading.total_return,
        previous_level=before.level if before else None,
        previous_divisor=before.divisor if before else None,
        previous_total_return=before.total_return if before else None,
        publisher_level=candidate.records.publisher_levels.get(candidate.date),
        movers=tuple(mover for mover in movers if mover.points),
        named=tuple(map(line, behind[:_NAMED_AT_MOST])),
    )


def _rounded(value: float) -> Decimal:
    return round_half_up(Fraction(value), HUNDREDTH)
