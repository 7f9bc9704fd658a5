"""Nikkei's method: a rounded divisor, and returns chained on published values."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from fractions import Fraction

from calculation.holdings import Opening
from calculation.levels.parameters import LEVEL_PLACES, TRUE_UP_AFTER_FIXING, WITHHOLDING_RATE, unit
from calculation.levels.rules import LevelRules, Payout, Reading, Sums
from calculation.messages import message
from calculation.parameters import Edition, Parameter
from calculation.records import Dividend
from calculation.rounding import round_half_up
from calculation.situation import Situation


class DivisorMethod(LevelRules):
    divisor_name = message("Divisor")
    trues_up_after_fixing = True

    def __init__(self, divisor_places: Parameter[int]) -> None:
        self._divisor_places = divisor_places
        self.method_parameters = (divisor_places, WITHHOLDING_RATE, TRUE_UP_AFTER_FIXING)

    def divisor_for(self, total: Fraction, level: Decimal, edition: Edition) -> Decimal:
        """Bank Top 10 guidebook 4(5)."""
        return round_half_up(total / Fraction(level), self._divisor_unit(edition))

    def carry(self, divisor: Decimal, old: Fraction, new: Fraction, edition: Edition) -> Decimal:
        """Nikkei 225 guidebook 3(4)②③; Bank Top 10 guidebook 4(5)."""
        if new == old:
            return divisor
        return round_half_up(Fraction(divisor) * new / old, self._divisor_unit(edition))

    def level(self, total: Fraction, divisor: Decimal, edition: Edition) -> Decimal:
        """Nikkei 225 guidebook 3; Bank Top 10 guidebook 4(2)."""
        return round_half_up(total / Fraction(divisor), unit(edition[LEVEL_PLACES]))

    def with_opening_returns(self, reading: Reading, opening: Opening, total: Fraction, edition: Edition) -> Reading:
        places = unit(edition[LEVEL_PLACES])
        return replace(
            reading,
            total_return=opening.total_return and round_half_up(opening.total_return, places),
            net_total_return=opening.net_total_return and round_half_up(opening.net_total_return, places),
        )

    def with_returns(
        self, reading: Reading, previous: Reading, sums: Sums, payouts: Sequence[Payout], edition: Edition
    ) -> Reading:
        """Bank Top 10 guidebook 5(1), which follows the Nikkei 225 Total Return Index."""
        places = unit(edition[LEVEL_PLACES])
        exact_points = sum((payout.amount / Fraction(payout.divisor) for payout in payouts), Fraction(0))
        points = round_half_up(exact_points, places)
        taxed_points = Fraction(points) if edition.as_in_1_0 else exact_points
        net_points = round_half_up(taxed_points * (1 - Fraction(edition[WITHHOLDING_RATE])), places)

        def chained(value: Decimal | None, paid: Decimal) -> Decimal | None:
            growth = Fraction(reading.level + paid) / Fraction(previous.level)
            return value and round_half_up(Fraction(value) * growth, places)

        return replace(
            reading,
            total_return=chained(previous.total_return, points),
            net_total_return=chained(previous.net_total_return, net_points),
        )

    def true_up_day(self, situation: Situation, dividend: Dividend) -> date | None:
        fixed_on = dividend.fixed_on or dividend.announced_on
        return fixed_on and situation.calendar.after(fixed_on, situation.edition(fixed_on)[TRUE_UP_AFTER_FIXING])

    def _divisor_unit(self, edition: Edition) -> Decimal:
        """Release 1.0 applied the guidebook's present number of places to every year."""
        places, built_in = edition.entry(self._divisor_places), self._divisor_places.history
        return unit(built_in[-1].value if edition.as_in_1_0 and places in built_in else places.value)
