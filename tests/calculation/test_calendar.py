from datetime import date

import pytest

from calculation.calendar import Calendar, add_months, parse_day
from calculation.messages import Refusal

CALENDAR = Calendar()
day = date.fromisoformat


@pytest.mark.parametrize(
    ("text", "is_open"),
    [
        ("2025-12-30", True),
        ("2025-12-31", False),
        ("2026-01-02", False),
        ("2028-01-03", False),
        ("2028-01-04", True),
        ("2026-01-31", False),
        ("2026-03-20", False),
        ("2026-05-06", False),
        ("2026-09-22", False),
    ],
)
def test_weekends_national_holidays_and_the_new_year_are_closed(text, is_open):
    assert CALENDAR.is_business_day(day(text)) == is_open


def test_a_halt_is_a_business_day_and_a_closure_is_not():
    calendar = Calendar(closures=frozenset({day("2026-03-03")}), halts=frozenset({day("2026-03-04")}))
    assert calendar.business_days(day("2026-03-02"), day("2026-03-04")) == [day("2026-03-02"), day("2026-03-04")]
    assert calendar.is_business_day(day("2020-10-01"))
    assert [calendar.is_halt(day(each)) for each in ("2020-10-01", "2026-03-04", "2026-03-03")] == [True, True, False]


@pytest.mark.parametrize(
    ("start", "count", "end"),
    [("2026-04-27", 5, "2026-05-08"), ("2026-05-16", 5, "2026-05-25"), ("2026-05-03", 0, "2026-05-07")],
)
def test_days_after_a_closed_day_count_from_the_next_business_day(start, count, end):
    assert CALENDAR.after(day(start), count) == day(end)


def test_counting_back_passes_over_holidays():
    assert CALENDAR.before(day("2026-10-01"), 10) == day("2026-09-14")
    assert CALENDAR.previous(day("2026-01-05")) == day("2025-12-30")


def test_a_month_starts_and_ends_on_business_days():
    assert CALENDAR.first_of_month(2023, 10) == day("2023-10-02")
    assert CALENDAR.last_of_month(2026, 12) == day("2026-12-30")


@pytest.mark.parametrize(
    ("start", "months", "end"),
    [("2026-12-31", 2, "2027-02-28"), ("2024-02-29", -60, "2019-02-28"), ("2026-01-15", -1, "2025-12-15")],
)
def test_adding_months_keeps_the_day_or_takes_the_last(start, months, end):
    assert add_months(day(start), months) == day(end)


@pytest.mark.parametrize(
    ("text", "cause"), [("2026-02-30", "not a date"), ("1948-12-31", "Choose a year"), ("2099-01-01", "Choose a year")]
)
def test_a_day_that_the_calendar_does_not_know_is_refused(text, cause):
    with pytest.raises(Refusal, match=cause):
        parse_day(text)
