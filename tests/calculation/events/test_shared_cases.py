from datetime import date
from decimal import Decimal

import pytest

from calculation.events.backtest import changes_by_rule
from tests.support.cases import SHARED, case_situation, needs_shared, rows_of

pytestmark = needs_shared


def figures(factor, capping_ratio):
    return tuple(None if number is None else Decimal(number) for number in (factor, capping_ratio))


def stated(holding):
    return figures(holding.factor, holding.capping_ratio) if holding else (None, None)


@pytest.mark.parametrize(
    ("case", "first", "last"),
    [
        ("nikkei225-events", date(2026, 1, 30), date(2026, 7, 10)),
        ("real-nikkei225", date(2025, 10, 1), date(2026, 1, 29)),
        ("bank-top10-events", date(2026, 3, 2), date(2026, 12, 11)),
        ("banks-high-dividend-events", date(2026, 3, 2), date(2026, 8, 14)),
        ("ex-financials-events", date(2026, 8, 3), date(2026, 12, 11)),
    ],
)
def test_the_rules_make_the_expected_changes(case, first, last):
    changes = changes_by_rule(*case_situation(case), first, last)
    made = [
        (str(each.date), each.code, each.kind, stated(each.holding))
        for each in changes
        if stated(each.holding) != stated(each.previous)
    ]
    assert sorted(made) == [
        (row["date"], row["code"], row["change"], figures(row.get("factor"), row.get("capping_ratio")))
        for row in rows_of(SHARED / "cases" / case / "changes.csv")
    ]
