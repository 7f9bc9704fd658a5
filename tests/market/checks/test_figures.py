"""Every figure against its own past and the facts beside it."""

from datetime import date
from itertools import permutations

import pytest
from django.db import transaction

from reviews.market.cautions import import_cautions
from reviews.market.loading import import_tables
from tests.market.helpers import SPLIT, closes, delivery, doubts, warning_texts

pytestmark = pytest.mark.usefixtures("securities")
COUNT = "date,code,shares\n2025-01-06,1111,50000000\n"
FACTORS = "date,code,free_float,transition_factor\n2025-01-06,1111,0.7,0.125\n"
PAID = "code,record_date,ex_date,estimate,actual,total\n1111,2025-03-31,2025-03-28,20,20,1000000000\n"
DUE = f"{PAID}1111,2025-09-30,2025-09-29"
PRICES = closes(1000) + "\n2025-06-02,2222,500,1000000"
ACTION = "code,action,date,ratio,price,new_code\n1111,"
HELD = "index,date,code,factor\nnikkei225,2025-01-06,1111,1\nnikkei225,2025-01-06,2222,1\n"
CHANGED = "index,date,code,change,factor\nnikkei225,2025-06-04,1111,factor,"
LEVELS = "index,date,level\nnikkei225,2025-06-02,40000\nnikkei225,2025-06-03,"


@pytest.mark.parametrize(
    ("tables", "kind"),
    [
        ({"shares": f"{COUNT}2025-06-02,1111,50000\n"}, "shares"),
        ({"shares": f"{COUNT}2025-06-02,1111,100000000\n"}, "shares"),
        ({"shares": COUNT.replace("50000000", "50.512")}, "shares"),
        ({"shares": COUNT.replace("50000000", "50"), "prices": PRICES}, "shares"),
        ({"shares": f"{FACTORS}2025-06-02,1111,0.07,\n"}, "factor"),
        ({"shares": f"{FACTORS}2025-06-02,1111,0,\n"}, "factor"),
        ({"shares": FACTORS.replace("0.7", "0.007")}, "factor"),
        ({"constituents": HELD, "history": f"{CHANGED}10\n"}, "factor"),
        ({"constituents": HELD.replace("1111,1", "1111,0.001")}, "factor"),
        ({"dividends": f"{DUE},200,,\n"}, "dividend"),
        ({"dividends": PAID.replace("20,20", "20,2")}, "dividend"),
        ({"dividends": f"{DUE},,,1000\n"}, "dividend"),
        ({"dividends": PAID.replace("1000000000", "1000"), "shares": COUNT}, "dividend"),
        ({"dividends": PAID.replace("20,20,1000000000", ",,1000"), "shares": COUNT, "prices": PRICES}, "dividend"),
        ({"dividends": PAID.replace("20,20,1000000000", "2000,,"), "prices": PRICES}, "dividend"),
        ({"dividends": PAID.replace("03-28", "06-27")}, "dividend"),
        ({"actions": f"{ACTION}split,2025-09-29,200,,\n"}, "terms"),
        ({"actions": f"{ACTION}merger,2025-09-29,0.5,,2222\n", "prices": PRICES}, "terms"),
        ({"actions": f"{ACTION}rights,2025-09-29,0.5,80000,\n", "prices": PRICES}, "terms"),
        ({"actions": f"{ACTION}spin_off,2025-09-29,5,300,3333\n", "prices": PRICES}, "terms"),
        ({"actions": SPLIT.replace(",2\n", ",0.5\n"), "prices": closes(900, 900, 455)}, "terms"),
    ],
)
def test_an_implausible_figure_is_stored_with_a_warning_on_its_stock_in_any_order(tables, kind):
    for order in permutations(tables):
        with transaction.atomic():
            assert all(import_tables(**{name: tables[name]}) for name in order)
            assert doubts() == [(f"implausible_{kind}", "1111")]
            transaction.set_rollback(True)


@pytest.mark.parametrize(
    "tables",
    [
        {"shares": f"{COUNT}2025-06-30,1111,101000000\n", "actions": SPLIT},
        {
            "shares": f"{COUNT}2025-06-30,1111,150000000\n",
            "actions": "code,action,date,new_code\n2222,merger,2025-06-26,1111",
        },
        {"shares": f"{FACTORS}2025-06-02,1111,0.45,0\n2025-07-01,1111,,1\n"},
        {"dividends": f"{DUE},2,2,1000000000\n", "shares": COUNT, "actions": SPLIT.replace(",2\n", ",10\n")},
        {"dividends": f"{DUE},20,0,0\n", "shares": COUNT, "prices": PRICES},
        {"actions": f"{ACTION}merger,2025-09-29,2.1,,2222\n", "prices": PRICES},
        {"constituents": HELD, "history": f"{CHANGED}10\n", "actions": SPLIT.replace(",2\n", ",10\n")},
        {"levels": f"{LEVELS}35000\n"},
    ],
)
def test_a_figure_that_the_facts_explain_draws_no_warning(tables):
    import_tables(**tables)
    assert doubts() == []


def test_a_warning_about_a_figure_goes_when_it_is_corrected():
    import_tables(shares=f"{COUNT}2025-06-02,1111,50\n", dividends=f"{DUE},2000,,\n", prices=PRICES)
    assert set(doubts()) == {("implausible_shares", "1111"), ("implausible_dividend", "1111")}
    import_tables(shares=f"{COUNT}2025-06-02,1111,50000001\n", dividends=f"{DUE},20,,\n")
    assert doubts() == []


@pytest.mark.parametrize("order", [1, -1])
def test_a_figure_is_compared_with_one_month_of_prices_whichever_came_first(order):
    import_tables(dividends="code,record_date,estimate\n1111,2025-09-30,2000\n1111,2025-03-31,2000\n")
    for first in [date(2025, 5, 30), date(2025, 6, 2), date(2025, 7, 1)][::order]:
        import_tables(prices=closes(1000, first=first))
        assert doubts().count(("implausible_dividend", "1111")) == 2


def test_a_count_that_takes_a_splits_step_late_is_the_one_that_is_warned_of():
    import_tables(actions=SPLIT, shares=f"{COUNT}2025-06-30,1111,50000000\n2025-09-30,1111,100000000\n")
    assert doubts() == [("restated_shares", "1111")]
    assert "on 2025-06-30 seems to be from before its split" in warning_texts()


def test_a_published_level_that_jumps_is_warned_of_but_burdens_no_proposal():
    loaded = import_tables(levels=f"{LEVELS}4000\n")
    assert "goes from 40,000 to 4,000" in warning_texts()
    assert import_cautions(loaded.pk, ["1111"], date.min, date.max) == []


def test_published_levels_that_are_replaced_throughout_are_warned_of():
    import_tables(levels=f"{LEVELS}40100\n")
    import_tables(levels=f"{LEVELS}70100\n".replace("40000", "70000"))
    assert "was 40,000 and is replaced by 70,000 (levels replaced: 2)" in warning_texts()


def test_a_flaw_in_a_long_table_stands_on_each_stock_that_has_it():
    import_tables(securities="date,code,market\n2020-01-06,3333,prime\n")
    import_tables(prices="date,code,close\n2025-06-02,1111,100.123\n2025-06-02,2222,100\n2025-06-02,3333,5.555\n")
    assert doubts() == [("file", "1111"), ("file", "3333")]


def test_a_flaw_of_a_file_with_several_tickers_stands_on_each_of_them():
    delivery(wide="Price,Close,Close\nTicker,1111.T,2222.T\nDate,,\n2025-06-02,100,200\n").store()
    assert set(doubts()) == {("file", "1111"), ("file", "2222")}


def test_a_whole_day_in_the_wrong_unit_is_warned_of_on_every_stock():
    codes = [str(code) for code in range(3000, 3600)]
    days = {"2025-06-02": 100, "2025-06-03": 10000}
    import_tables(prices=[{"date": day, "code": code, "close": days[day]} for day in days for code in codes])
    assert [code for kind, code in doubts() if kind == "wrong_scale"] == codes


@pytest.mark.parametrize(("total", "found"), [(1000, 1), (1_000_000, 1), (1_000_000_000, 0)])
def test_a_first_total_in_another_unit_shows_against_the_count_alone(total, found):
    import_tables(shares=COUNT, dividends=f"code,record_date,total\n1111,2025-03-31,{total}\n")
    assert doubts() == [("implausible_dividend", "1111")] * found
