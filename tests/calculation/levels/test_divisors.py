from datetime import date
from decimal import Decimal

import pytest

from calculation.calendar import Calendar
from calculation.holdings import Holding
from calculation.levels.positions import at_close
from calculation.parameters import Amendment

from .made_up import (
    EX_FINANCIALS,
    HIGH_DIVIDEND,
    NIKKEI,
    TOP10,
    action,
    change,
    column,
    march,
    series,
    shares,
    situation,
)

FLAT = {"1111": [1000] * 5, "2222": [2000] * 5, "3333": [1000] * 5}
PAIR = {"1111": 1, "2222": 1}
SWAP = [change(march(3), "2222", "delete"), change(march(3), "3333", "add")]


def test_the_225s_divisor_has_eight_places_and_the_bank_top_10s_four():
    assert column(series(NIKKEI, PAIR, FLAT, changes=SWAP), "divisor")[1] == "0.66666667"
    assert column(series(TOP10, PAIR, FLAT, changes=SWAP), "divisor")[1] == "0.6667"


def test_a_level_on_a_half_rounds_up():
    assert column(series(NIKKEI, {"1111": 1}, {"1111": [2.01]}, opening={"divisor": 2})) == ["1.01"]


def test_a_level_on_a_half_rounds_up_though_the_base_market_value_never_ends():
    for count in range(1, 20):
        facts = {"shares": [shares("1111", count)], "opening": {"level": 1543.21}}
        assert column(series(EX_FINANCIALS, {"1111": 1}, {"1111": [100, 150]}, **facts))[1] == "2314.82"


def test_the_225_counts_a_capped_stock_at_its_capped_factor_rounded_down():
    capped = {
        "1111": Holding("1111", Decimal(3), Decimal("0.7")),
        "2222": Holding("2222", Decimal("0.5"), Decimal("0.7")),
    }
    assert series(NIKKEI, capped, FLAT).closes[0].total == 2100 + 600


def test_a_bank_top_10_split_moves_the_factor_and_is_in_the_ledger_with_the_same_divisor():
    closes = {"1111": [1100, 1000], "2222": [2000, 2000]}
    result = series(TOP10, {"1111": 7, "2222": 1}, closes, actions=[action("1111", "split", march(3), ratio=1.1)])
    assert column(result) == ["9700.00", "9700.00"]
    adjustment = result.closes[1].adjustment
    assert adjustment.new_divisor == adjustment.old_divisor
    assert [(moved.code, str(moved.after.quantity)) for moved in adjustment.movements] == [("1111", "7.7")]


def test_the_base_market_value_follows_shares_free_float_and_rights():
    rows = [shares("1111", 100), shares("2222", 50), shares("2222", day=march(3), free_float=0.5)]
    rights = action("1111", "rights", march(4), ratio=0.25, price=1000)
    result = series(EX_FINANCIALS, PAIR, FLAT, shares=rows, actions=[rights], opening={"level": 1000})
    assert [close.reading.divisor for close in result.closes[:3]] == [200_000, 150_000, 175_000]
    assert set(column(result)) == {"1000.00"}


def test_banks_high_dividend_multiplies_the_index_shares_by_its_cap_factor():
    made = situation(HIGH_DIVIDEND, {"1111": 0.123456}, FLAT, shares=[shares("1111", 1001, free_float=0.55)])
    assert at_close(HIGH_DIVIDEND, made, march(2))[0].quantity == Decimal("67.9687008")


def test_the_base_market_value_keeps_its_length_however_often_it_moves():
    rows = [shares("2222", 7), *(shares("1111", 1000 + 7 * day, march(day)) for day in range(1, 28))]
    closes = {"1111": [1000 + 3 * day for day in range(19)], "2222": [997] * 19}
    result = series(EX_FINANCIALS, PAIR, closes, shares=rows, opening={"level": 1234.56})
    assert max(len(close.reading.divisor.as_tuple().digits) for close in result.closes) == 40


def test_an_opening_without_figures_starts_every_series_at_the_base_value():
    (top10, *_) = series(TOP10, {"1111": 12345}, FLAT, opening={}).closes
    assert (top10.reading.divisor, top10.reading.level, top10.reading.net_total_return) == (
        Decimal("1234.5"),
        10_000,
        10_000,
    )
    (topix, *_) = series(HIGH_DIVIDEND, {"1111": 1}, FLAT, shares=[shares("1111", 3)], opening={}).closes
    assert (topix.reading.divisor, topix.reading.total_return, topix.reading.net_total_return) == (3000, 1000, None)


def test_the_225_has_no_base_value_to_start_from():
    assert "no base value" in str(series(NIKKEI, PAIR, FLAT, opening={}).doubts[0].cause)


def test_an_edition_changes_the_places_from_its_date():
    edition = Amendment(march(3), {"level_places": 1})
    assert column(series(NIKKEI, PAIR, FLAT, amendments=(edition,)))[:2] == ["3000.00", "3000.0"]


def test_the_ledger_accounts_for_the_whole_move_stock_by_stock():
    adjustment = series(NIKKEI, PAIR, FLAT, changes=SWAP).closes[1].adjustment
    assert (adjustment.old_sum, adjustment.new_sum) == (3000, 2000)
    assert [(each.code, each.difference, str(*each.explanations)) for each in adjustment.movements] == [
        ("2222", -2000, "Deleted from the index"),
        ("3333", 1000, "Added to the index"),
    ]


def test_tomorrows_divisor_is_ready_without_tomorrows_prices():
    opened = series(NIKKEI, PAIR, {code: closes[:1] for code, closes in FLAT.items()}, changes=SWAP).next_open
    assert (opened.date, opened.total, opened.divisor) == (march(3), 2000, Decimal("0.66666667"))


def spun_off(index, start, offset=1):
    days = [date.fromordinal(start.toordinal() + each) for each in (offset, 3)]
    spin_off = action("1111", "spin_off", days[0], ratio=0.5, price=400, new_code="9999", new_listing_date=days[1])
    closes = {"1111": [1000, 800, 800, 800, 800], "9999": [None, None, None, 500, 100]}
    return series(index, {"1111": 2}, closes, actions=[spin_off], start=start, shares=[shares("1111", 1)])


def test_a_spun_off_company_is_held_from_the_ex_date_through_its_listing():
    for index in (NIKKEI, TOP10):
        result = spun_off(index, march(2))
        assert [close.total for close in result.closes] == [2000, 2000, 2000, 2100, 1600]
        assert [close.date for close in result.closes if close.reading.divisor != 1] == [march(6)]


def test_a_spin_off_under_way_at_the_opening_is_held_too():
    assert spun_off(TOP10, march(2), offset=-3).closes[0].total == 2400


def test_the_225_before_july_2025_and_the_topix_indices_only_adjust_for_a_spin_off():
    for result in (spun_off(NIKKEI, date(2025, 6, 23)), spun_off(EX_FINANCIALS, march(2))):
        assert [close.total for close in result.closes] == [2000, 1600, 1600, 1600, 1600]
        assert len(set(column(result))) == 1


@pytest.mark.parametrize(("start", "divisor"), [(date(2022, 7, 14), "1.833"), (date(2022, 7, 15), "1.83333333")])
def test_the_225s_divisor_had_three_places_before_19_july_2022(start, divisor):
    split = action("1111", "split", Calendar().next(start), ratio=1.2)
    closes = {"1111": [300, 250], "2222": [300, 300]}
    result = series(NIKKEI, {"1111": 1, "2222": 1}, closes, start=start, opening={"divisor": 2}, actions=[split])
    assert column(result, "divisor")[1] == divisor
