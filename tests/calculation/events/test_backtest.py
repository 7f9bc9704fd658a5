from calculation.events.backtest import changes_by_rule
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


def test_a_replacement_leaves_the_reviews_additions_to_the_review():
    changes = by_rule(nikkei225(designation("1001", "alert", "03-02"), values=ADDING_1007), OPENING, "04-01")
    assert [each for each in changes if "add" in each] == ["03-09 add 1009 1", "04-01 add 1007 1"]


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
