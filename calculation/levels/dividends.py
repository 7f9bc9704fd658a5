"""Dividends enter at their estimate on the ex-date, and the difference to the actual one follows later."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from fractions import Fraction

from calculation.levels.rules import LevelRules, Payout
from calculation.records import Dividend
from calculation.situation import Situation


class DividendBook:
    def __init__(self, rules: LevelRules, situation: Situation) -> None:
        self._rules, self._situation = rules, situation
        self._going_ex: dict[date, list[Dividend]] = defaultdict(list)
        self._true_ups: dict[date, list[Payout]] = defaultdict(list)
        for dividend in situation.facts.dividends:
            if dividend.ex_date and dividend.share_class == "common":
                self._going_ex[situation.calendar.on_or_after(dividend.ex_date)].append(dividend)

    def payouts(self, day: date, quantities: Mapping[str, Decimal], divisor: Decimal) -> list[Payout]:
        """The day's estimates and the true-ups that fall due. Call it once for each day, in order."""
        estimates = []
        for dividend in self._going_ex.pop(day, []):
            if dividend.code not in quantities:
                continue
            # A dividend is declared on the shares as they were before a split of the same day.
            split = self._situation.facts.split_ratio(dividend.code, self._situation.calendar.previous(day), day)
            shares = Fraction(quantities[dividend.code]) / Fraction(split)
            estimate, due = Fraction(dividend.estimate or 0), self._rules.true_up_day(self._situation, dividend)
            estimates.append(Payout(estimate * shares, divisor))
            if dividend.estimate is None:
                # With no date to wait for either, the actual dividend would never enter.
                due = due or day
            if dividend.actual is not None and due:
                self._true_ups[max(day, due)].append(Payout((Fraction(dividend.actual) - estimate) * shares, divisor))
        return estimates + self._true_ups.pop(day, [])
