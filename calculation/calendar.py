"""The Tokyo Stock Exchange's business days."""

from calendar import monthrange
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache

import holidays

from calculation.messages import Refusal

DAY = timedelta(days=1)
SATURDAY = 5

# A systems failure stopped all trading that day, yet it counts as a business day.
KNOWN_HALTS = frozenset({date(2020, 10, 1)})

# The years whose holidays are known, less the last: a rule may look a year ahead.
YEARS = range(1949, 2099)


def require_year(year: int) -> int:
    if year not in YEARS:
        raise Refusal("Choose a year from %(first)s to %(last)s.", first=YEARS[0], last=YEARS[-1])
    return year


def parse_day(text: str) -> date:
    try:
        day = date.fromisoformat(text)
    except ValueError:
        raise Refusal("“%(text)s” is not a date. Write it as YYYY-MM-DD.", text=text) from None
    require_year(day.year)
    return day


@cache
def _exchange_holidays(year: int) -> frozenset[date]:
    return frozenset(holidays.financial_holidays("XJPX", years=year)) - KNOWN_HALTS


def add_months(day: date, months: int) -> date:
    """The same day of another month, or that month's last day if it is shorter."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))


@dataclass(frozen=True)
class Calendar:
    """`closures` are extra closed days; `halts` are business days on which nothing traded."""

    closures: frozenset[date] = frozenset()
    halts: frozenset[date] = frozenset()

    def is_business_day(self, day: date) -> bool:
        return day.weekday() < SATURDAY and day not in _exchange_holidays(day.year) and day not in self.closures

    def is_halt(self, day: date) -> bool:
        return day in KNOWN_HALTS or day in self.halts

    def on_or_after(self, day: date) -> date:
        while not self.is_business_day(day):
            day += DAY
        return day

    def on_or_before(self, day: date) -> date:
        while not self.is_business_day(day):
            day -= DAY
        return day

    def next(self, day: date) -> date:
        return self.on_or_after(day + DAY)

    def previous(self, day: date) -> date:
        return self.on_or_before(day - DAY)

    def after(self, day: date, count: int) -> date:
        """`count` business days later. A closed day first moves to the next business day."""
        day = self.on_or_after(day)
        for _ in range(count):
            day = self.next(day)
        return day

    def before(self, day: date, count: int) -> date:
        for _ in range(count):
            day = self.previous(day)
        return day

    def first_of_month(self, year: int, month: int) -> date:
        return self.on_or_after(date(year, month, 1))

    def last_of_month(self, year: int, month: int) -> date:
        return self.on_or_before(date(year, month, monthrange(year, month)[1]))

    def business_days(self, first: date, last: date) -> list[date]:
        """Both ends included."""
        days = (first + DAY * offset for offset in range((last - first).days + 1))
        return [day for day in days if self.is_business_day(day)]
