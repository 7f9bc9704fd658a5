from datetime import date
from itertools import pairwise

import pytest

from calculation.parameters import Amendment

from .made_up import EX_FINANCIALS, NIKKEI, action, change, column, dividend, march, series, shares

PAIR = {"1111": 1, "2222": 1}
OPENING = {"divisor": 2, "total_return": 1000, "net_total_return": 1000}


def flat(days):
    return {"1111": [1000] * days, "2222": [1000] * days}


def steps(result):
    """The days on which the total return moved, with its new value."""
    readings = [(close.date, close.reading.total_return) for close in result.closes]
    return {day: str(value) for (_, before), (day, value) in pairwise(readings) if value != before}


def test_points_are_totalled_before_they_are_rounded_and_taxed_after():
    paid = [dividend(code, march(3), estimate=10.005) for code in PAIR]
    result = series(NIKKEI, PAIR, flat(2), dividends=paid, opening=OPENING)
    assert (column(result, "total_return")[1], column(result, "net_total_return")[1]) == ("1010.01", "1007.98")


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
