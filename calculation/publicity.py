"""From which day the public knows each fact.

A fact is public from its `announced_on`, and without one from a few business days before its date. One that is in
effect is public whatever it says, because the closes show it. The exchange's calendar is always public.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from functools import cache, cached_property

from calculation.calendar import Calendar
from calculation.facts import Facts
from calculation.levels.parameters import PUBLIC_AHEAD
from calculation.parameters import Amendment, Edition
from calculation.records import Designation, Dividend


@dataclass(frozen=True)
class Publicity:
    """The rule as one index's editions have it."""

    calendar: Calendar
    amendments: tuple[Amendment, ...] = ()

    def public_from(self, dated: date, announced_on: date | None = None) -> date:
        """The first day on which a fact with this date is public."""
        return min(announced_on, dated) if announced_on else self._ahead_of(dated)

    def is_public(self, day: date, dated: date, announced_on: date | None = None) -> bool:
        return dated <= day or self.public_from(dated, announced_on) <= day

    def facts_on(self, day: date, facts: Facts) -> Facts:
        """What of `facts` is public at the end of `day`."""
        return Facts(
            classifications=tuple(
                row for row in facts.classifications if self.is_public(day, row.date, row.announced_on)
            ),
            shares=tuple(row for row in facts.shares if self.is_public(day, row.date, row.announced_on)),
            designations=tuple(filter(None, (self._designation_on(day, row) for row in facts.designations))),
            actions=tuple(row for row in facts.actions if self.is_public(day, row.date, row.announced_on)),
            dividends=tuple(filter(None, (self._dividend_on(day, row) for row in facts.dividends))),
            prices=facts.prices.through(day),
            calendar=facts.calendar,
        )

    def _designation_on(self, day: date, designation: Designation) -> Designation | None:
        """Its lifting is a second fact, with a date of its own."""
        if not self.is_public(day, designation.designated_on):
            return None
        if designation.lifted_on and not self.is_public(day, designation.lifted_on):
            return replace(designation, lifted_on=None)
        return designation

    def _dividend_on(self, day: date, dividend: Dividend) -> Dividend | None:
        """A dividend is two facts: the estimate, dated on the ex-date, and the actual amount.

        `announced_on` belongs to the actual amount. It covers the estimate too, unless it follows the ex-date.
        """
        ex_date, announced_on = dividend.ex_date or dividend.record_date, dividend.announced_on
        if not self.is_public(day, ex_date, announced_on if announced_on and announced_on <= ex_date else None):
            return None
        actual_from = min(filter(None, (announced_on, dividend.fixed_on)), default=date.min)
        if dividend.estimate is None and announced_on is None:
            # With no estimate and no announcement, a TOPIX index counts the actual amount on the ex-date.
            actual_from = min(actual_from, ex_date)
        if day < actual_from:
            return replace(dividend, actual=None, total=None, announced_on=None, fixed_on=None)
        return dividend

    @cached_property
    def _ahead_of(self) -> Callable[[date], date]:
        return cache(lambda dated: self.calendar.before(dated, Edition(dated, self.amendments)[PUBLIC_AHEAD]))
