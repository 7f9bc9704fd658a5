from datetime import date
from itertools import pairwise

import pytest

from calculation.levels.dividends import dividends_without_fixing_date, starting_state_warnings
from calculation.parameters import Amendment

from .made_up import EX_FINANCIALS, NIKKEI, TOP10, action, change, column, dividend, march, series, shares, situation

PAIR = {"1111": 1, "2222": 1}
OPENING = {"divisor": 2, "total_return": 1000, "net_total_return": 1000}


def flat(days):
    return {"1111": [1000] * days, "2222": [1000] * days}


def steps(result):
    """The days on which the total return moved, with its new value."""
    readings = [(close.date, close.reading.total_return) for close in result.closes]
    return {day: str(value) for (_, before), (day, value) in pairwise(readings) if value != before}


def test_points_are_totalled_and_taxed_before_they_are_rounded():
    """10.005 points round to 10.01. Less tax they are 7.9725, where the rounded ones would be 7.9765."""
    paid = [dividend(code, march(3), estimate=10.005) for code in PAIR]
    result = series(NIKKEI, PAIR, flat(2), dividends=paid, opening=OPENING)
    assert (column(result, "total_return")[1], column(result, "net_total_return")[1]) == ("1010.01", "1007.97")


def test_the_tax_rate_is_dated():
    paid, edition = [dividend("1111", march(3), estimate=20)], Amendment(march(3), {"withholding_rate": "0.5"})
    result = series(NIKKEI, PAIR, flat(2), dividends=paid, opening=OPENING, amendments=(edition,))
    assert column(result, "net_total_return")[1] == "1005.00"


def test_a_series_without_an_opening_value_stays_empty():
    result = series(NIKKEI, PAIR, flat(2), opening={"divisor": 2, "total_return": 5})
    assert (column(result, "total_return"), column(result, "net_total_return")) == (["5.00"] * 2, ["None"] * 2)


def test_a_dividend_is_on_the_shares_before_a_split_of_the_same_day():
    closes = {"1111": [1000, 500], "2222": [1000, 1000]}
    facts = {
        "actions": [action("1111", "split", march(3), ratio=2)],
        "dividends": [dividend("1111", march(3), estimate=20)],
    }
    result = series(NIKKEI, PAIR, closes, changes=[change(march(3), "1111", "factor", 2)], opening=OPENING, **facts)
    assert steps(result) == {march(3): "1010.00"}


@pytest.mark.parametrize(
    ("index", "kind", "terms", "ex_price", "revised", "total_return"),
    [
        (NIKKEI, "split", {"ratio": 1.25}, 800, None, "1011.11"),  # 20 ÷ the new divisor, 1.8
        (NIKKEI, "split", {"ratio": 2.56}, 390.625, 2.5, "1010.12"),  # 20 ÷ 1.9765625, though 2.5 ÷ 2.56 is not 1
        (NIKKEI, "rights", {"ratio": 0.25, "price": 1000}, 1000, None, "1010.00"),
        (TOP10, "split", {"ratio": 1.25}, 800, None, "1010.00"),
        (TOP10, "rights", {"ratio": 0.25, "price": 1000}, 1000, None, "1010.00"),
        (EX_FINANCIALS, "split", {"ratio": 1.25}, 800, None, "1010.10"),  # 2,000 ÷ (2,000 − 20)
        (EX_FINANCIALS, "rights", {"ratio": 0.25, "price": 1000}, 1000, None, "1008.97"),  # 2,250 ÷ (2,250 − 20)
    ],
)
def test_a_dividend_is_paid_on_the_old_shares_only(index, kind, terms, ex_price, revised, total_return):
    facts = {
        "actions": [action("1111", kind, march(3), **terms)],
        "dividends": [dividend("1111", march(3), estimate=20)],
        "shares": [shares(code, 1) for code in PAIR],
        "changes": [change(march(3), "1111", "factor", revised)] if revised else [],
    }
    result = series(index, PAIR, {"1111": [1000, ex_price], "2222": [1000, 1000]}, opening=OPENING, **facts)
    assert steps(result) == {march(3): total_return}


FEBRUARY = date(2026, 2, 25)


@pytest.mark.parametrize(
    ("terms", "moves", "warning"),
    [
        ({"estimate": 50, "fixed_on": march(3)}, {march(4): "990.00"}, "enter at that day’s quantities"),
        ({"estimate": 50, "fixed_on": date(2026, 2, 27)}, {}, None),
        ({"estimate": 30, "fixed_on": march(3)}, {}, None),
        ({"fixed_on": march(3)}, {}, "have no estimate"),
    ],
)
def test_a_true_up_that_is_pending_at_the_opening_enters_with_a_warning(terms, moves, warning):
    facts = {"dividends": [dividend("1111", FEBRUARY, actual=30, **terms)], "opening": OPENING}
    assert steps(series(NIKKEI, PAIR, flat(3), **facts)) == moves
    warnings = starting_state_warnings(NIKKEI.levels, situation(NIKKEI, PAIR, flat(3), **facts))
    assert [warning in str(text) and "1111" in str(text) for text in warnings] == ([True] if warning else [])


@pytest.mark.parametrize("index", [NIKKEI, TOP10])
def test_a_pending_true_up_leaves_out_the_shares_that_a_split_has_added_since(index):
    facts = {
        "dividends": [dividend("1111", FEBRUARY, estimate=30, actual=50, fixed_on=march(3))],
        "actions": [action("1111", "split", date(2026, 2, 27), ratio=2)],
    }
    assert steps(series(index, PAIR, flat(3), opening=OPENING, **facts)) == {march(4): "1005.00"}


def test_an_index_that_starts_at_its_base_value_has_no_earlier_dividends():
    paid = [dividend("1111", FEBRUARY, estimate=30, actual=50, fixed_on=march(3))]
    assert steps(series(TOP10, PAIR, flat(3), dividends=paid, opening={})) == {}


def test_only_a_nikkei_constituents_paid_dividend_is_said_to_lack_its_fixing_date():
    lacking = dividend("1111", march(3), estimate=10, actual=12, announced_on=march(4))
    paid = [
        lacking,
        dividend("2222", march(3), estimate=10, actual=12, fixed_on=march(4)),
        dividend("2222", march(4), estimate=10),
        dividend("2222", FEBRUARY, estimate=10, actual=12, announced_on=FEBRUARY),
        dividend("3333", march(3), estimate=10, actual=12),
    ]
    found = {
        index.slug: dividends_without_fixing_date(index.levels, situation(index, PAIR, flat(3), dividends=paid))
        for index in (NIKKEI, EX_FINANCIALS)
    }
    assert found == {NIKKEI.slug: [lacking], EX_FINANCIALS.slug: []}


def test_only_common_shares_of_the_ex_dates_constituents_count():
    paid = [dividend("2222", march(3), estimate=20), dividend("1111", march(3), estimate=9, share_class="preferred")]
    result = series(
        NIKKEI, PAIR, flat(2), dividends=paid, changes=[change(march(3), "2222", "delete")], opening=OPENING
    )
    assert steps(result) == {}


def test_a_true_up_uses_the_ex_dates_holding_and_divisor_after_the_stock_has_left():
    paid = [dividend("2222", march(3), estimate=0, actual=20, announced_on=march(3), fixed_on=march(5))]
    result = series(
        NIKKEI, PAIR, flat(5), dividends=paid, changes=[change(march(4), "2222", "delete")], opening=OPENING
    )
    assert steps(result) == {march(6): "1010.00"}


@pytest.mark.parametrize(
    ("dates", "day"),
    [
        ({"announced_on": march(4)}, march(5)),
        ({"fixed_on": march(7)}, march(10)),
        ({"fixed_on": date(2026, 2, 2)}, march(3)),
    ],
)
def test_a_nikkei_true_up_follows_the_fixing_and_never_precedes_the_ex_date(dates, day):
    paid = [dividend("1111", march(3), actual=20, **dates)]
    assert steps(series(NIKKEI, PAIR, flat(8), dividends=paid, opening=OPENING)) == {day: "1010.00"}


def test_a_dividend_of_the_opening_day_brings_only_its_true_up():
    paid = [dividend("1111", march(2), estimate=50, actual=30, fixed_on=march(3))]
    assert steps(series(NIKKEI, PAIR, flat(3), dividends=paid, opening=OPENING)) == {march(4): "990.00"}


@pytest.mark.parametrize(("announced", "day"), [(march(27), march(31)), (march(30), date(2026, 4, 30))])
def test_a_topix_true_up_waits_for_a_month_end_two_business_days_away(announced, day):
    facts = {
        "shares": [shares(code, 1) for code in PAIR],
        "dividends": [dividend("1111", march(3), estimate=400, actual=800, announced_on=announced)],
    }
    result = series(EX_FINANCIALS, PAIR, flat(45), opening={"level": 1000, "total_return": 1000}, **facts)
    assert steps(result) == {march(3): "1250.00", day: "1562.50"}
    assert set(column(result)) == {"1000.00"}


@pytest.mark.parametrize("index", [NIKKEI, EX_FINANCIALS])
def test_an_actual_dividend_with_no_estimate_and_no_dates_enters_on_its_ex_date(index):
    def run(**terms):
        counts = [shares(code, 1000) for code in PAIR]
        paid = [dividend("2222", march(3), **terms)]
        return steps(series(index, PAIR, flat(2), dividends=paid, shares=counts, opening=OPENING))

    assert run(actual=20) == run(estimate=20) != {}
