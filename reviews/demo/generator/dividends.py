"""Two dividends a year, each first as an estimate and later as paid."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

import numpy as np

from calculation.facts import Facts
from calculation.records import Dividend
from reviews.demo.generator.companies import Company
from reviews.demo.generator.dates import CALENDAR
from reviews.demo.generator.industries import BANKING
from reviews.demo.generator.story import News

_MARCH_YEAR = (date(2025, 9, 30), date(2026, 3, 31), date(2026, 9, 30), date(2027, 3, 31))
_DECEMBER_YEAR = (date(2025, 12, 31), date(2026, 6, 30), date(2026, 12, 31))
_ESTIMATED_AHEAD = timedelta(days=45)
_MEETING_AFTER = timedelta(weeks=6)
_RAISING = 0.12


def dividends(companies: list[Company], facts: Facts, rng: np.random.Generator) -> Iterator[News]:
    """`facts` tell who is listed on each ex-date, and with how many shares."""
    ex_dates = {day: CALENDAR.previous(CALENDAR.on_or_before(day)) for day in (*_MARCH_YEAR, *_DECEMBER_YEAR)}
    for company in companies:
        closes_in_march = company.industry == BANKING or rng.random() < 0.8
        results_after = timedelta(days=int(rng.integers(28, 45)))
        for record_date in _MARCH_YEAR if closes_in_march else _DECEMBER_YEAR:
            ex_date = ex_dates[record_date]
            shares = facts.share_count(company.code, ex_date - timedelta(days=1))
            if not shares or not facts.is_listed(company.code, ex_date):
                continue
            half_year = company.price * company.shares * company.dividend_yield / 2
            estimate = Decimal(max(1, round(half_year / float(shares))))
            actual = estimate + estimate // 10 + 1 if rng.random() < _RAISING else estimate
            announced_on = CALENDAR.on_or_after(record_date + results_after)
            expected = Dividend(company.code, record_date, ex_date, estimate)
            yield News(record_date - _ESTIMATED_AHEAD, expected)
            is_year_end = record_date.month == (3 if closes_in_march else 12)
            fixed_on = CALENDAR.on_or_after(announced_on + _MEETING_AFTER) if is_year_end else announced_on
            paid = replace(expected, actual=actual, total=actual * shares, announced_on=announced_on, fixed_on=fixed_on)
            yield News(announced_on, paid)
