"""The level: adjusted prices over a divisor (guidebook 3)."""

from datetime import date
from decimal import Decimal

from calculation.holdings import Holding
from calculation.levels import parameters
from calculation.levels.divisor_method import DivisorMethod
from calculation.messages import Message, message
from calculation.nikkei225.factors import capped_paf
from calculation.nikkei225.sectors import sector_label, sector_of
from calculation.parameters import Basis, Dated, Edition
from calculation.records import Profile
from calculation.situation import Situation


class Nikkei225Levels(DivisorMethod):
    quantity_name = message("Capped price adjustment factor")
    sum_name = message("Sum of adjusted prices")
    spin_offs_held = parameters.spin_offs_held(
        Dated(date.min, False, "Guidebook 3(4)①"),
        Dated(date(2025, 7, 1), True, "Nikkei's practice since July 2025", Basis.CHECKED),
    )
    interval = parameters.intraday_interval(
        Dated(date(1985, 3, 25), 60, "Guidebook 3(5)②④"),
        Dated(date(2010, 1, 4), 15, "Guidebook 3(5)②"),
        Dated(date(2017, 7, 18), 5, "Guidebook 3(5)②"),
    )

    def __init__(self) -> None:
        super().__init__(parameters.divisor_places(8, "Guidebook 3(4)③"))

    def quantity(self, situation: Situation, holding: Holding, day: date) -> Decimal:
        return capped_paf(holding)

    def sector(self, profile: Profile, edition: Edition) -> Message:
        return sector_label(sector_of(profile, edition))
