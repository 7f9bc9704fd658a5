"""JPX's method: an unrounded base market value, and a second one for the total return."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from decimal import Context, Decimal
from fractions import Fraction

from calculation.holdings import Holding, Opening
from calculation.levels.parameters import LEVEL_PLACES, TRUE_UP_AFTER_ANNOUNCEMENT, unit
from calculation.levels.rules import LevelRules, Payout, Reading, Sums
from calculation.messages import message
from calculation.parameters import Edition, Parameter
from calculation.records import Dividend
from calculation.rounding import round_half_up, times
from calculation.situation import Situation
from calculation.topix_transition import PARAMETERS as TRANSITION_PARAMETERS

# As a fraction, a base market value would gain some twenty digits with every adjustment. Forty digits stay right
# to thirty-five after a century of daily ones. A level is then cut to thirty before it is rounded, so that one
# which lies exactly on a half still does.
_CARRIED = Context(prec=40)
_TRUSTED = Context(prec=30)


class MarketValueMethod(LevelRules):
    divisor_name = message("Base market value")
    quantity_name = message("Index shares")
    quantities_follow_shares = True
    sum_name = message("Market value")
    method_parameters = (TRUE_UP_AFTER_ANNOUNCEMENT, *TRANSITION_PARAMETERS)
    base_value: Parameter[Decimal]
    follows_share_counts = True

    def quantity(self, situation: Situation, holding: Holding, day: date) -> Decimal | None:
        """TOPIX's index shares times the index's own factor (both guidebooks, II.1)."""
        shares = situation.facts.topix_shares(holding.code, day)
        return shares and times(shares, holding.factor)

    def without_new_shares(
        self, situation: Situation, code: str, quantity: Decimal, after: date, through: date
    ) -> Fraction:
        """Index shares grow with a rights issue as well as with a split."""
        return Fraction(quantity) / Fraction(situation.facts.share_growth(code, after, through))

    def divisor_for(self, total: Fraction, level: Decimal, edition: Edition) -> Decimal:
        return _decimal(total * Fraction(edition[self.base_value]) / Fraction(level), _CARRIED)

    def carry(self, divisor: Decimal, old: Fraction, new: Fraction, edition: Edition) -> Decimal:
        return divisor if new == old else _decimal(Fraction(divisor) * new / old, _CARRIED)

    def level(self, total: Fraction, divisor: Decimal, edition: Edition) -> Decimal:
        level = _decimal(total * Fraction(edition[self.base_value]) / Fraction(divisor), _TRUSTED)
        return round_half_up(level, unit(edition[LEVEL_PLACES]))

    def with_opening_returns(self, reading: Reading, opening: Opening, total: Fraction, edition: Edition) -> Reading:
        if opening.total_return is None:
            return reading
        return self._with_return_base(reading, self.divisor_for(total, opening.total_return, edition), total, edition)

    def with_returns(
        self, reading: Reading, previous: Reading, sums: Sums, payouts: Sequence[Payout], edition: Edition
    ) -> Reading:
        """Both guidebooks, II.2."""
        if previous.return_base is None:
            return reading
        base = self.carry(previous.return_base, sums.old, sums.new - sum(each.amount for each in payouts), edition)
        return self._with_return_base(reading, base, sums.closing, edition)

    def true_up_day(self, situation: Situation, dividend: Dividend) -> date | None:
        if (announced := dividend.announced_on) is None:
            return None
        earliest = situation.calendar.after(announced, situation.edition(announced)[TRUE_UP_AFTER_ANNOUNCEMENT])
        return situation.calendar.last_of_month(earliest.year, earliest.month)

    def _with_return_base(self, reading: Reading, base: Decimal, total: Fraction, edition: Edition) -> Reading:
        return replace(reading, total_return=self.level(total, base, edition), return_base=base)


def _decimal(value: Fraction, digits: Context) -> Decimal:
    return digits.divide(value.numerator, value.denominator)
