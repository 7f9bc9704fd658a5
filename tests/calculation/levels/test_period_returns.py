from datetime import date
from decimal import Decimal

import pytest

from calculation.calendar import Calendar
from calculation.levels.returns import PERIODS

MONTH, QUARTER, _, YEAR_TO_DATE, YEAR, THREE_YEARS, _ = PERIODS


@pytest.mark.parametrize(
    ("period", "end", "start"),
    [
        (MONTH, "2026-03-05", "2026-02-05"),
        (MONTH, "2026-03-11", "2026-02-10"),
        (MONTH, "2026-03-30", "2026-02-27"),
        (MONTH, "2026-02-27", "2026-01-30"),
        (QUARTER, "2026-04-02", "2025-12-30"),
        (YEAR_TO_DATE, "2026-12-30", "2025-12-30"),
        (YEAR, "2025-02-28", "2024-02-29"),
    ],
)
def test_a_period_starts_at_the_last_close_by_then_and_a_month_end_at_a_month_end(period, end, start):
    assert str(period.start(Calendar(), date.fromisoformat(end))) == start


def test_only_a_period_of_over_a_year_is_annualised():
    returns = [round(period.percent(Decimal(1000), Decimal(1331)), 6) for period in (MONTH, YEAR, THREE_YEARS)]
    assert returns == [Decimal("33.1"), Decimal("33.1"), 10]
