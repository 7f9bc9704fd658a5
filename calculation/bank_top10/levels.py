"""The level: prices times weight factors, over a divisor (guidebook 4)."""

from datetime import date
from decimal import Decimal

from calculation.holdings import Holding
from calculation.levels import parameters
from calculation.levels.divisor_method import DivisorMethod
from calculation.messages import message
from calculation.parameters import Dated
from calculation.situation import Situation


class BankTop10Levels(DivisorMethod):
    quantity_name = message("Weight factor")
    sum_name = message("Market value")
    base_date = parameters.base_date(date(2010, 11, 30), "Guidebook 4(5), 4(7)")
    base_value = parameters.base_value(10_000, "Guidebook 4(5), 4(7)")
    spin_offs_held = parameters.spin_offs_held(Dated(date.min, True, "Guidebook 4(5), Spin-Offs"))

    def __init__(self) -> None:
        super().__init__(parameters.divisor_places(4, "Guidebook 4(5)"))

    def quantity(self, situation: Situation, holding: Holding, day: date) -> Decimal:
        return holding.factor
