from decimal import Decimal

from calculation.events.backtest import changes_by_rule
from calculation.holdings import Holding
from tests.calculation.events.markets import (
    OPENING,
    action,
    bank_top10,
    banks_high_dividend,
    choice,
    designation,
    listed,
    nikkei225,
    on,
)

# With a group of twelve and a top seven, January's review adds 1007.
ADDING_1007 = {"top_rank": 7}


def by_rule(desk, first, last):
    return listed(changes_by_rule(desk.index, desk.situation, first, on(last)))


def test_official_changes_after_the_start_give_way_to_the_rules():
    desk = nikkei225(designation("1001", "alert", "04-27")).after(choice("name_replacement", stock="1010"))
    assert by_rule(desk, on("05-07"), "06-30") == ["05-08 delete 1001", "05-08 add 1007 1"]
    assert by_rule(desk, on("05-08"), "06-30") == []


def test_a_review_counts_if_its_base_date_is_not_before_the_start_and_it_takes_effect_by_the_end():
    desk = nikkei225(values=ADDING_1007)
    assert "04-01 add 1007 1" in by_rule(desk, OPENING, "04-01")
    assert by_rule(desk, OPENING, "03-31") == by_rule(desk, on("02-02"), "04-01") == []


def test_a_replacement_before_the_reviews_notice_has_first_pick():
    changes = by_rule(nikkei225(designation("1001", "alert", "03-02"), values=ADDING_1007), OPENING, "04-01")
    assert [each for each in changes if "add" in each] == ["03-09 add 1007 1"]


def test_so_has_a_later_one_that_was_known_by_then():
    desk = nikkei225(action("1001", "delisting", "03-27", announced="03-02"), values=ADDING_1007)
    assert [each for each in by_rule(desk, OPENING, "04-01") if "add" in each] == ["03-27 add 1007 1"]


def test_a_replacement_after_the_reviews_notice_leaves_its_additions_to_it():
    changes = by_rule(nikkei225(designation("1001", "alert", "03-19"), values=ADDING_1007), OPENING, "04-01")
    assert [each for each in changes if "add" in each] == ["03-27 add 1009 1", "04-01 add 1007 1"]


def test_a_watch_item_changes_nothing():
    assert by_rule(nikkei225(designation("1001", "supervision", "04-27")), on("04-01"), "06-30") == []


def test_a_review_and_an_event_on_one_day_make_one_change_to_a_stock():
    changes = by_rule(bank_top10(designation("8001", "alert", "11-20")), OPENING, "11-30")
    assert [each for each in changes if "8001" in each] == ["11-30 delete 8001"]


def test_a_refill_shortly_before_a_review_takes_the_largest_banks():
    changes = by_rule(bank_top10(action("8001", "delisting", "11-10"), count=9), OPENING, "11-30")
    assert [each.split()[2] for each in changes if "add" in each] == ["8010", "8011"]


def test_with_no_constituents_the_first_review_is_the_initial_selection():
    changes = by_rule(banks_high_dividend(count=0), OPENING, "07-31")
    assert changes == [f"07-31 add {code} 1" for code in range(8001, 8016)]


def test_a_split_announced_after_the_base_date_is_in_the_reviews_weight_factor():
    desk = bank_top10(action("8001", "split", "11-20", 2, announced="11-02"))
    assert "11-30 factor 8001 198000000" in by_rule(desk, OPENING, "11-30")


def test_a_late_split_on_the_day_of_a_cap_change_is_not_lost():
    split = action("1001", "split", "04-01", 2, announced="02-10")
    desk = nikkei225(split, holdings=[Holding("1001", Decimal(3))], values={"cap_threshold": "0.3"})
    (change,) = changes_by_rule(desk.index, desk.situation, OPENING, on("04-01"))
    assert change.holding == Holding("1001", Decimal(6), Decimal("0.9"))


def test_a_stock_whose_delisting_is_announced_after_the_base_date_is_never_added():
    desk = nikkei225(action("1007", "delisting", "03-16", announced="02-10"), values=ADDING_1007)
    assert by_rule(desk, OPENING, "04-01") == []


def test_a_review_that_takes_effect_after_the_end_needs_no_data():
    desk = nikkei225(action("1001", "split", "03-02", 2), holdings=[Holding("1099")])
    assert by_rule(desk, OPENING, "03-31") == ["03-02 factor 1001 2"]


def test_a_high_dividend_bank_removed_after_the_base_date_is_not_replaced():
    desk = banks_high_dividend(designation("8005", "alert", "07-06"))
    assert [each for each in by_rule(desk, OPENING, "07-31") if "factor" not in each] == ["07-10 delete 8005"]


def test_the_survivor_of_a_merger_after_the_base_date_keeps_the_seat_that_it_took():
    desk = banks_high_dividend(action("8005", "merger", "07-10", 1, to="8020"))
    changes = [each for each in by_rule(desk, OPENING, "07-31") if "factor" not in each]
    assert changes == ["07-10 delete 8005", "07-10 add 8020 1"]
