"""Returns over the periods that a fact sheet shows."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from calculation.calendar import Calendar, add_months
from calculation.messages import Message, message

_YEAR = 12


@dataclass(frozen=True)
class Period:
    """So many months up to a close. Without `months`, the year to date."""

    label: Message
    months: int | None = None

    def start(self, calendar: Calendar, end: date) -> date:
        """The day of the close that the period is measured from. One that ends at a month end starts at one."""
        if self.months is None:
            return calendar.last_of_month(end.year - 1, _YEAR)
        day = add_months(end, -self.months)
        if end == calendar.last_of_month(end.year, end.month):
            return calendar.last_of_month(day.year, day.month)
        return calendar.on_or_before(day)

    def percent(self, first: Decimal | None, last: Decimal | None) -> Decimal | None:
        """The return between two levels, as a yearly rate if the period is over a year. `None` without both."""
        if not first or not last:
            return None
        growth = last / first
        if self.months and self.months > _YEAR:
            growth **= Decimal(_YEAR) / self.months
        return (growth - 1) * 100


PERIODS = (
    Period(message("1 month"), 1),
    Period(message("3 months"), 3),
    Period(message("6 months"), 6),
    Period(message("Year to date")),
    Period(message("1 year"), 12),
    Period(message("3 years, annualised"), 36),
    Period(message("5 years, annualised"), 60),
)
