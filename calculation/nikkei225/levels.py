"""The level: adjusted prices over a divisor (guidebook 3)."""

from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from calculation.holdings import Holding
from calculation.levels import parameters
from calculation.levels.divisor_method import DivisorMethod
from calculation.messages import Message, message
from calculation.nikkei225.factors import capped_paf, is_large_split, revised_for_split
from calculation.nikkei225.sectors import Sectors
from calculation.parameters import Basis, Dated, Edition
from calculation.records import Profile
from calculation.situation import Situation

# A list of constituents asks once for each of them.
_sectors_of = lru_cache(maxsize=4)(Sectors)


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
        eight_places = Dated(date(2022, 7, 19), 8, "Guidebook 3(4)③")
        super().__init__(parameters.divisor_places(3, "Published closes of 2022", eight_places, basis=Basis.CHECKED))

    def quantity(self, situation: Situation, holding: Holding, day: date) -> Decimal:
        return capped_paf(holding)

    def without_new_shares(
        self, situation: Situation, code: str, quantity: Decimal, after: date, through: date
    ) -> Fraction:
        """Only a large-scale split adds to a PAF. The revised PAF is rounded, so the old one is used where known."""
        ratio = situation.facts.split_ratio(code, after, through)
        if ratio == 1 or not is_large_split(ratio, situation.edition(through)):
            return Fraction(quantity)
        before = situation.holdings(after).get(code)
        if before and quantity in (capped_paf(before), capped_paf(revised_for_split(before, ratio))):
            return Fraction(capped_paf(before))
        return Fraction(quantity) / Fraction(ratio)

    def sector(self, profile: Profile, edition: Edition) -> Message:
        sectors = _sectors_of(edition)
        return sectors.label(sectors.of(profile))
