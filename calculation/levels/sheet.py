"""A day's constituents as readers see them: sector, price, weight and share in the day's move."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction

from calculation.index import Index
from calculation.levels.positions import Position, at_close, at_open, total_value
from calculation.messages import Message
from calculation.records import Profile
from calculation.rounding import Exact, round_half_up, with_places
from calculation.situation import Situation

_FINE = Decimal("0.0001")
_FINEST_PUBLISHED = Decimal("1e-12")
_POINT = Decimal("0.01")


@dataclass(frozen=True)
class Line:
    """`weight` and `price_change` are percentages; `points` is what the stock added to the level that day."""

    code: str
    sector: Message
    quantity: Decimal | None
    temporary: bool
    price: Decimal | None = None
    weight: Decimal | None = None
    price_change: Decimal | None = None
    points: Decimal | None = None


@dataclass(frozen=True)
class SectorWeight:
    sector: Message
    count: int
    weight: Decimal


def sheet(index: Index, situation: Situation, day: date, level: Decimal | None) -> list[Line]:
    """Heaviest first. Without that day's published `level` it lists the constituents and no prices."""
    closing, edition = at_close(index, situation, day), situation.edition(day)
    base_prices = {each.code: each.price for each in at_open(index, situation, day)} if level else {}
    total = total_value(closing)

    def line(position: Position) -> Line:
        code, price, base = position.code, position.price, base_prices.get(position.code)
        sector = index.levels.sector(situation.facts.profile(code, day) or Profile(code), edition)
        known = (
            code,
            sector,
            position.quantity and with_places(position.quantity, index.factor_places),
            position.temporary,
        )
        if not (level and total and price and position.weight):
            return Line(*known)
        if not base:
            return Line(*known, shown(price), percentage(position.weight))
        points = round_half_up(position.weight * (1 - base / price) * Fraction(level), _POINT)
        return Line(*known, shown(price), percentage(position.weight), percentage(price / base - 1), points)

    return sorted(map(line, closing), key=lambda each: -(each.weight or 0))


def by_sector(lines: Iterable[Line]) -> list[SectorWeight]:
    groups: dict[str, list[Line]] = defaultdict(list)
    for line in lines:
        groups[str(line.sector)].append(line)
    weights = (
        SectorWeight(group[0].sector, len(group), sum((each.weight or Decimal(0) for each in group), Decimal(0)))
        for group in groups.values()
    )
    return sorted(weights, key=lambda each: -each.weight)


def shown(value: Exact) -> Decimal:
    """A price or a sum for the eye: at most four places, and no trailing zeros."""
    return with_places(round_half_up(value, _FINE))


def readable(figure: Decimal) -> Decimal:
    """A published figure as it is, but an unrounded base market value to the yen."""
    return figure if round_half_up(figure, _FINEST_PUBLISHED) == figure else round_half_up(figure, Decimal(1))


def percentage(share: Fraction) -> Decimal:
    return round_half_up(share * 100, _FINE)
