from datetime import date

import pytest

from reviews.core import clock
from reviews.market.loading import import_tables
from tests.market.helpers import SPLIT, closes, delivery, doubts, warning_texts

pytestmark = pytest.mark.usefixtures("securities")


def test_ordinary_prices_and_a_split_on_file_draw_no_warning():
    import_tables(prices=closes(100, 104, 51, 49), actions=SPLIT)
    assert doubts() == []


@pytest.mark.parametrize(
    "remedy", [{"prices": closes(None, 100)}, {"closures": "date,kind\n2025-06-03,halt\n"}], ids=["prices", "halt"]
)
def test_a_missing_business_day_is_warned_of_until_it_is_explained(remedy):
    import_tables(prices=closes(100, None, 101))
    assert warning_texts() == "No stock has a price on 2025-06-03, a business day."
    import_tables(**remedy)
    assert doubts() == []


def test_a_day_that_the_main_feed_lacks_is_noticed_though_one_stock_has_it():
    feed = {f"feed{code}": closes(100, None, 100, code=code) for code in range(3000, 3020)}
    delivery(one=closes(100, 100, 100), **feed).store()
    assert "Far fewer stocks than usual have a price on 2025-06-03: 1." in warning_texts()


def test_prices_on_a_closed_day_are_warned_of():
    import_tables(prices="date,code,close,value\n2025-01-01,1111,100,5\n")
    assert doubts() == [("closed_day", "")]


def test_prices_later_than_today_are_warned_of():
    import_tables(prices=closes(100, first=date(clock.today().year + 1, 6, 1)))
    assert doubts() == [("future_date", "")]


def test_a_price_a_hundred_times_too_high_is_warned_of_until_it_is_corrected():
    import_tables(prices=closes(100, 10100, 102))
    assert set(doubts()) == {("wrong_scale", "1111")}
    import_tables(prices=closes(100, 101, 102))
    assert "wrong_scale" not in dict(doubts())


def test_a_split_with_no_action_is_warned_of_until_the_action_comes():
    import_tables(prices=closes(100, 104, 51))
    assert doubts() == [("missing_split", "1111")]
    assert "a split of 2 for 1" in warning_texts()
    import_tables(actions=SPLIT)
    assert doubts() == []


def test_a_move_across_two_months_is_seen_whichever_month_comes_first():
    import_tables(prices=closes(173))
    import_tables(prices=closes(100, first=date(2025, 5, 30)))
    assert doubts() == [("implausible_move", "1111")]


def test_prices_that_sail_through_a_split_look_adjusted():
    import_tables(prices=closes(50, 52, 51), actions=SPLIT)
    assert doubts() == [("adjusted_prices", "1111")]


def test_a_warning_about_a_price_file_goes_when_a_better_file_replaces_it():
    delivery(**{"1111": "Date,Open,High,Low,Close,Adj Close,Volume\n2025-06-02,99,101,98,100,97,500\n"}).store()
    assert ("file", "1111") in doubts()
    import_tables(prices=closes(100))
    assert doubts() == []
