from decimal import Decimal

import pytest

from calculation.bank_top10.refill import ranking_day
from calculation.messages import Refusal
from calculation.records import ShareRecord
from tests.calculation.events.markets import action, bank_top10, choice, designation, listing, on, row

DELISTING = action("8001", "delisting", "06-03")


def test_nine_stocks_are_left_as_they_are():
    assert bank_top10(designation("8001", "alert", "04-10")).changes() == ["04-17 delete 8001"]


def test_a_fall_below_nine_refills_to_ten_with_uncapped_share_counts():
    assert bank_top10(DELISTING, count=9).changes() == [
        "06-03 delete 8001",
        "06-03 add 8010 90000000",
        "06-03 add 8011 89000000",
    ]


@pytest.mark.parametrize(("removal", "ranked_on"), [("06-05", "04-30"), ("06-08", "05-29"), ("05-12", "03-31")])
def test_the_ranking_is_that_of_the_month_end_before_the_fifth_business_day_earlier(removal, ranked_on):
    assert ranking_day(bank_top10().situation, on(removal)) == on(ranked_on)


def test_a_refill_takes_the_rankings_share_count_through_later_splits():
    later_count = ShareRecord(on("05-20"), "8010", Decimal(1))
    desk = bank_top10(DELISTING, action("8010", "split", "05-12", 2), later_count, count=9)
    assert desk.changes()[1] == "06-03 add 8010 180000000"


def test_a_refill_passes_over_banks_that_have_become_ineligible_since_the_ranking():
    assert bank_top10(DELISTING, designation("8010", "alert", "05-20"), count=9).changes()[1:] == [
        "06-03 add 8011 89000000",
        "06-03 add 8012 88000000",
    ]


def test_removals_on_one_day_are_counted_together():
    desk = bank_top10(*(action(code, "delisting", "06-03") for code in ("8001", "8002", "8003")))
    assert [change.split()[1] for change in desk.all_changes()] == ["delete"] * 3 + ["add"] * 3


def test_a_prime_bank_that_absorbs_a_constituent_enters_with_its_own_share_count():
    desk = bank_top10(action("8001", "merger", "06-03", 0.3, to="8020"), count=9)
    assert desk.changes() == ["06-03 delete 8001", "06-03 add 8020 80000000"]


def test_a_survivor_with_no_share_count_stops_the_calculation_but_not_the_deadline():
    desk = bank_top10(action("8001", "merger", "06-03", to="8030"), listing("8030", "02-02", nikkei_industry="Banking"))
    assert desk.find()[0].timing.announce_by == on("06-02")
    with pytest.raises(Refusal, match="8030 has no share count"):
        desk.resolve()


def test_a_survivor_that_is_no_bank_does_not_enter():
    desk = bank_top10(action("8001", "merger", "06-03", to="8020"), row("8020", "02-02", nikkei_industry="Securities"))
    assert desk.changes() == ["06-03 delete 8001"]


def test_a_new_parent_takes_the_old_factor_through_splits_times_the_ratio():
    transfer = action("8001", "share_transfer", "09-29", 0.333, to="8030", lists="10-01")
    desk = bank_top10(action("8001", "split", "03-30", 3), transfer, listing("8030", "10-01"))
    assert desk.all_changes() == ["10-01 delete 8001", "10-01 add 8030 499.5"]


@pytest.mark.parametrize("change", [{"market": "standard"}, {"nikkei_industry": "Securities"}])
def test_a_stock_that_leaves_the_universe_is_raised_for_a_decision(change):
    desk = bank_top10(row("8001", "06-01", **change))
    assert (desk.find()[0].watch, desk.all_changes()) == (True, [])
    assert desk.changes(choice("remove", date="06-08")) == ["06-08 delete 8001"]


def test_a_joint_parent_takes_the_factors_of_both_constituents():
    transfers = [
        action(code, "share_transfer", "09-29", ratio, to="8030", lists="10-01")
        for code, ratio in (("8001", 1), ("8002", 3), ("8015", 5))
    ]
    desk = bank_top10(*transfers, listing("8030", "10-01"))
    assert desk.all_changes() == ["10-01 delete 8001", "10-01 add 8030 2000", "10-01 delete 8002"]
