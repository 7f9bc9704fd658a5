"""What the real files give once they are stored. How each is read is tested with the readers."""

from datetime import date

import pytest

from reviews.market.absences import standing_absences
from reviews.market.importing.entries import confirm_absences
from reviews.market.known import load_calendar, load_facts
from reviews.market.loading import import_paths
from reviews.market.models import BasketHolding, PublishedLevel, PublishedWeight
from tests.market.helpers import doubts
from tests.support.cases import SHARED, needs_shared

pytestmark = [needs_shared, pytest.mark.django_db]


def load(*names, **answers):
    return import_paths(*(SHARED / "files" / name for name in names), **answers)


def test_stocks_that_left_between_two_of_jpxs_lists_are_reported_and_confirmed():
    load("data_j_20260228.xls", "data_j_20220729.xls")
    absent = standing_absences()
    assert "6502" in {absence.code for absence in absent}
    assert "7203" not in {absence.code for absence in absent}
    confirm_absences(None, {absence.key for absence in absent})
    assert [load_facts().is_listed("6502", day) for day in (date(2022, 7, 29), date(2026, 2, 28))] == [True, False]
    assert doubts() == []


def test_the_cabinet_offices_holidays_add_nothing_to_the_calendar_since_2010():
    load("syukujitsu.csv")
    assert [day for day in load_calendar().closures if day.year >= 2010] == []


def test_the_halt_of_2020_is_no_trade_and_no_gap():
    report = load("8304.csv").report
    assert load_facts().prices.days(date(2020, 9, 30), date(2020, 10, 2)) == [date(2020, 9, 30), date(2020, 10, 2)]
    assert not any("2020-10-01" in str(each) for group in report.warnings for each in group.examples)


def test_figures_to_reconcile_against_are_kept():
    files = ["nikkei_stock_average_weight_en.csv", "nikkei_stock_average_daily_jp.csv", "pcf_315A_20260824.csv"]
    load(*files)
    assert (PublishedWeight.objects.count(), BasketHolding.objects.count()) == (225, 15)
    assert str(PublishedLevel.objects.get(date=date(2021, 1, 4)).level) == "27258.38"
