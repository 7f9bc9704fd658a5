"""What an index holds on a day, at what price, and with what weight."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction

from calculation.holdings import Holding
from calculation.index import Index
from calculation.levels.ledger import Stake
from calculation.levels.pricing import Pricing
from calculation.levels.spin_offs import temporary_holdings
from calculation.situation import Situation


@dataclass(frozen=True)
class Position:
    """`quantity` multiplies the price: the capped PAF, the weight factor or the index shares.

    What cannot be known is `None`; if one position lacks a value, none has a weight. Weights add up to 1.
    A `temporary` position is a spun-off company, held until it lists.
    """

    holding: Holding
    quantity: Decimal | None
    price: Fraction | None
    weight: Fraction | None = None
    temporary: bool = False

    @property
    def code(self) -> str:
        return self.holding.code

    @property
    def value(self) -> Fraction | None:
        return None if self.price is None or self.quantity is None else self.price * Fraction(self.quantity)


def at_close(index: Index, situation: Situation, day: date) -> list[Position]:
    """The positions in force on `day` at its closing prices, in code order."""
    return projected(index, situation, day, day)


def at_open(index: Index, situation: Situation, day: date) -> list[Position]:
    """The positions in force on `day` at its base prices, in code order. Needs no prices of `day` itself."""
    return projected(index, situation, day, situation.calendar.previous(day))


def projected(index: Index, situation: Situation, day: date, priced_on: date) -> list[Position]:
    """The positions in force on `day`, at the closing prices of `priced_on` taken ex-rights up to `day`."""
    pricing = Pricing(situation)
    positions = {
        each.code: Position(Holding(each.code, each.quantity), each.quantity, None, temporary=True)
        for each in temporary_holdings(index.levels, situation)
        if each.first <= day <= each.last
    }
    for code, holding in situation.holdings(day).items():
        positions[code] = Position(holding, index.levels.quantity(situation, holding, day), None)
    priced = [
        replace(position, price=pricing.price(code, day, priced_on)) for code, position in sorted(positions.items())
    ]
    if not (total := total_value(priced)):
        return priced
    return [replace(each, weight=(each.value or 0) / total) for each in priced]


def stakes_of(positions: list[Position]) -> dict[str, Stake]:
    return {each.code: Stake(each.quantity, each.price) for each in positions if each.quantity and each.price}


def total_value(positions: list[Position]) -> Fraction | None:
    values = [value for each in positions if (value := each.value) is not None]
    return sum(values, Fraction(0)) if len(values) == len(positions) else None
