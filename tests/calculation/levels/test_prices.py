from dataclasses import replace
from datetime import date
from decimal import Decimal
from fractions import Fraction

import pytest

from calculation.calendar import Calendar
from calculation.levels.positions import at_close, at_open, projected

from .made_up import NIKKEI, action, change, column, daily, march, series, situation

PAIR = {"1111": 1, "2222": 1}


def test_the_quote_comes_before_the_close_and_the_close_before_the_base_price():
    prices = daily({"1111": [100, 101, None], "2222": [200, 200, 202]}, quotes={("1111", march(3)): 110})
    assert column(series(NIKKEI, PAIR, prices)) == ["300.00", "310.00", "312.00"]


@pytest.mark.parametrize(
    ("kind", "terms", "base_price"),
    [
        ("split", {"ratio": 3}, Fraction(1000, 3)),
        ("split", {"ratio": 0.2}, 5000),
        ("rights", {"ratio": 0.5, "price": 100}, 700),
        ("spin_off", {"ratio": 0.5, "price": 300}, 850),
    ],
)
def test_a_stock_that_does_not_trade_on_its_ex_date_keeps_its_unrounded_theoretical_price(kind, terms, base_price):
    closes = {"1111": [1000, None, None], "2222": [500, 500, 500]}
    result = series(NIKKEI, PAIR, closes, actions=[action("1111", kind, march(3), **terms)])
    assert [close.total for close in result.closes] == [1500, base_price + 500, base_price + 500]
    assert column(result) == ["1500.00"] * 3


def test_an_action_on_a_closed_day_takes_effect_on_the_next_business_day():
    closes = {"1111": [1000] * 5 + [500], "2222": [1000] * 6}
    result = series(NIKKEI, PAIR, closes, actions=[action("1111", "split", march(7), ratio=2)])
    assert [(each.date, each.reading.divisor) for each in result.closes if each.adjustment] == [
        (march(9), Decimal("0.75"))
    ]


def test_prices_with_many_places_or_huge_sizes_are_summed_exactly():
    result = series(NIKKEI, PAIR, {"1111": [0.1, 0.123456789012], "2222": [12345678901.25, 12345678901.5]})
    assert [close.total for close in result.closes] == [
        Fraction("12345678901.35"),
        Fraction("12345678901.623456789012"),
    ]


def test_prices_on_a_closed_day_are_ignored():
    closes = {"1111": [100, 999, None], "2222": [100, 100, 100]}
    made = situation(NIKKEI, PAIR, closes, calendar=Calendar(frozenset({march(3)})))
    assert at_close(NIKKEI, made, march(4))[0].price == 100
    assert column(series(NIKKEI, PAIR, closes, calendar=made.calendar)) == ["200.00", "200.00"]


def transfer(code, ratio):
    return action(code, "share_transfer", march(3), ratio=ratio, new_code="9999", new_listing_date=march(5))


SWAP = [change(march(5), "2222", "delete"), change(march(5), "9999", "add", 2)]


def test_a_delisted_stock_stays_at_its_last_price_until_its_parent_starts_from_it():
    closes = {"1111": [100] * 4, "2222": [600], "9999": [None, None, None, 330]}
    result = series(NIKKEI, PAIR, closes, actions=[transfer("2222", 2)], changes=SWAP)
    assert column(result) == ["700.00", "700.00", "700.00", "760.00"]
    assert set(column(result, "divisor")) == {"1"}


def test_a_parent_ignores_prices_that_a_vendor_filled_in_before_it_existed():
    closes = {"1111": [100] * 4, "2222": [600], "9999": [123, None, None, 330]}
    assert column(series(NIKKEI, PAIR, closes, actions=[transfer("2222", 2)], changes=SWAP))[-1] == "760.00"


def test_a_joint_parent_starts_from_the_predecessor_that_was_a_constituent():
    closes = {"1111": [100] * 4, "2222": [600], "1000": [77]}
    made = situation(NIKKEI, PAIR, closes, actions=[transfer("1000", 1), transfer("2222", 2)], changes=SWAP)
    assert at_open(NIKKEI, made, march(5))[-1].price == 300


def test_the_successor_in_a_company_split_starts_at_the_base_price_that_staff_entered():
    split = action("2222", "company_split", march(5), ratio=2, price=250, new_code="9999")
    made = situation(NIKKEI, PAIR, {"1111": [100] * 4, "2222": [600] * 4}, actions=[split], changes=SWAP)
    assert at_open(NIKKEI, made, march(5))[-1].price == 250
    without = replace(made, facts=replace(made.facts, actions=(replace(split, price=None),)))
    assert at_open(NIKKEI, without, march(5))[-1].price == 300


def test_a_projection_never_reads_a_later_price():
    closes = {"1111": [100, 50, 55], "2222": [600, 700]}
    made = situation(NIKKEI, PAIR, closes, actions=[action("1111", "split", march(3), ratio=2)])
    assert [each.price for each in projected(NIKKEI, made, march(4), march(2))] == [50, 600]


def test_no_position_has_a_weight_while_one_lacks_a_price():
    made = situation(NIKKEI, PAIR, {"1111": [100]})
    assert [(each.price, each.weight) for each in at_close(NIKKEI, made, march(2))] == [(100, None), (None, None)]
    assert at_close(NIKKEI, made, date(2026, 2, 27)) == []
