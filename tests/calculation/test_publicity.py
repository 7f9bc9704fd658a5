from datetime import date
from decimal import Decimal

import pandas as pd
import pytest

from calculation.calendar import Calendar
from calculation.facts import Facts
from calculation.parameters import Amendment
from calculation.prices import Prices
from calculation.publicity import Publicity
from calculation.records import Designation, DesignationKind, Dividend

RULE = Publicity(Calendar())
day = date.fromisoformat


@pytest.mark.parametrize(
    ("announced_on", "public_from"),
    [(None, "2026-03-16"), ("2026-01-15", "2026-01-15"), ("2026-03-23", "2026-03-23"), ("2026-05-10", "2026-03-24")],
)
def test_a_fact_is_public_from_its_announcement_else_five_business_days_ahead(announced_on, public_from):
    # 2026-03-20 is a holiday.
    assert RULE.public_from(day("2026-03-24"), announced_on and day(announced_on)) == day(public_from)


def test_an_edition_changes_the_days_for_the_facts_dated_under_it():
    rule = Publicity(Calendar(), (Amendment(day("2026-04-01"), {"public_ahead": 1}),))
    # The public facts are cached by their rule.
    assert len({rule, RULE}) == 2
    assert [rule.public_from(day(dated)) for dated in ("2026-03-31", "2026-04-01")] == [
        day("2026-03-24"),
        day("2026-03-31"),
    ]


@pytest.mark.parametrize(
    ("today", "known"), [("2026-03-20", []), ("2026-03-23", [(10, None)]), ("2026-05-12", [(10, 12)])]
)
def test_a_dividends_estimate_is_public_before_its_actual_amount(today, known):
    paid = Dividend("1301", day("2026-03-31"), day("2026-03-30"), Decimal(10), Decimal(12), None, day("2026-05-12"))
    public = RULE.facts_on(day(today), Facts(dividends=(paid,)))
    assert [(dividend.estimate, dividend.actual) for dividend in public.dividends] == known


def test_the_lifting_of_a_designation_is_a_fact_of_its_own():
    facts = Facts(designations=(Designation("1301", DesignationKind.ALERT, day("2026-01-05"), day("2026-03-31")),))
    lifted = [RULE.facts_on(day(today), facts).designations[0].lifted_on for today in ("2026-03-23", "2026-03-24")]
    assert lifted == [None, day("2026-03-31")]


@pytest.mark.parametrize(("today", "count"), [("2026-01-30", 0), ("2026-03-01", 1), ("2026-03-02", 2)])
def test_later_prices_are_not_public(today, count):
    days = ["2026-02-27", "2026-03-02", "2026-03-03"]
    prices = Prices.from_frame(pd.DataFrame({"date": pd.to_datetime(days), "code": "1301", "close": 100.0}))
    public = RULE.facts_on(day(today), Facts(prices=prices)).prices
    assert public.days() == [priced for panel in public.panels() for priced in panel.days] == [*map(day, days[:count])]
    assert public.last_day == (day(days[count - 1]) if count else None)
