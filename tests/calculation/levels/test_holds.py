from datetime import date

import pytest

from calculation.calendar import Calendar
from calculation.levels.holds import NO_PRICES, Scrutiny
from calculation.levels.overdue import unplanned_start, unpublished_changes
from calculation.records import Classification, Designation, DesignationKind, Market

from .made_up import EX_FINANCIALS, NIKKEI, TOP10, action, change, column, march, series, shares, situation

ONE = {"1111": 1}
GAP = {"1111": [100, None, 110]}


@pytest.mark.parametrize(("price", "is_held"), [(450, False), (450.1, True), (200, False), (199.9, True)])
def test_a_close_is_held_only_beyond_one_and_a_half_times_the_base_price(price, is_held):
    result = series(NIKKEI, ONE, {"1111": [300, price]})
    assert (result.held_on, len(result.closes)) == ((march(3), 1) if is_held else (None, 2))


def test_a_split_on_file_explains_its_move_and_an_outsiders_move_is_no_matter():
    closes = {"1111": [300, 100], "2222": [1, 100]}
    assert not series(NIKKEI, ONE, closes, actions=[action("1111", "split", march(3), ratio=3)]).doubts


def test_an_entrant_is_judged_against_its_base_price():
    closes = {"1111": [300, 300], "2222": [1, 100]}
    (doubt,) = series(NIKKEI, ONE, closes, changes=[change(march(3), "2222", "add")]).doubts
    assert str(doubt.cause).startswith("2222 moved from ¥1 to ¥100 on 2026-03-03")


def test_a_release_covers_only_the_price_that_staff_saw():
    (doubt,) = series(NIKKEI, ONE, {"1111": [100, 200]}).doubts
    scrutiny = Scrutiny(released={(doubt.date, doubt.key)})
    assert column(series(NIKKEI, ONE, {"1111": [100, 200]}, scrutiny=scrutiny)) == ["100.00", "200.00"]
    assert series(NIKKEI, ONE, {"1111": [100, 20000]}, scrutiny=scrutiny).held_on == march(3)


def test_the_series_stops_before_a_business_day_without_prices():
    result = series(NIKKEI, ONE, GAP)
    assert (column(result), result.held_on, result.doubts[0].key) == (["100.00"], march(3), NO_PRICES)


def test_a_halt_and_a_released_gap_close_at_the_base_prices():
    for terms in (
        {"calendar": Calendar(halts=frozenset({march(3)}))},
        {"start": date(2020, 9, 30)},
        {"scrutiny": Scrutiny(released={(march(3), NO_PRICES)})},
    ):
        assert column(series(NIKKEI, ONE, GAP, **terms)) == ["100.00", "100.00", "110.00"]


def test_prices_for_under_half_of_the_constituents_are_not_enough_to_publish():
    closes = {"1111": [1, 1, 1], "2222": [1, 1, None], "3333": [1], "4444": [1]}
    factors = dict.fromkeys(closes, 1)
    assert series(NIKKEI, factors, closes).held_on is None
    (doubt,) = series(NIKKEI, factors, closes, scrutiny=Scrutiny(needs_trades=True)).doubts
    assert str(doubt.cause) == "Only 25% of the constituents have a price for 2026-03-04."


@pytest.mark.parametrize(
    ("index", "terms", "cause"),
    [
        (NIKKEI, {"changes": [change(march(3), "2222", "add")]}, "2222 has no price"),
        (EX_FINANCIALS, {"shares": [shares("2222", 1)]}, "1111 has no share count"),
        (NIKKEI, {"changes": [change(march(3), "1111", "delete")]}, "no constituents"),
        (NIKKEI, {"actions": [action("1111", "spin_off", march(3), ratio=1, price=100)]}, "leaves it no value"),
    ],
)
def test_missing_data_stops_the_run_by_name(index, terms, cause):
    (doubt,) = series(index, ONE, {"1111": [100, 100]}, **terms).doubts
    assert doubt.fatal
    assert cause in str(doubt.cause)


def test_missing_data_for_tomorrow_leaves_todays_close_alone():
    result = series(NIKKEI, ONE, {"1111": [100]}, changes=[change(march(3), "2222", "add")])
    assert (column(result), result.doubts, result.next_open) == (["100.00"], [], None)


def test_a_mandatory_change_that_nobody_published_holds_its_effective_date():
    banks = [Classification(date(2020, 1, 6), "1111", market=Market.PRIME, nikkei_industry="Banking")]
    facts = {"classifications": banks, "designations": [Designation("1111", DesignationKind.ALERT, march(3), ref="a")]}
    closes = {"1111": [100] * 9}
    overdue = unpublished_changes(TOP10, situation(TOP10, ONE, closes, **facts), march(12), ())
    assert series(TOP10, ONE, closes, scrutiny=Scrutiny(overdue=overdue), **facts).held_on == march(10)


def test_a_list_without_an_opening_is_doubted_except_on_the_inception_date():
    assert unplanned_start(TOP10, situation(TOP10, ONE, GAP, opening={}))
    assert not unplanned_start(TOP10, situation(TOP10, ONE, GAP, opening={}, start=date(2010, 11, 30)))
