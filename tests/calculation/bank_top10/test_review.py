from decimal import Decimal

import pytest

from calculation.messages import Refusal
from calculation.records import Market
from tests.calculation.reviewing.world import World, choice, day

FIRST_TEN = [f"{rank:02}" for rank in range(1, 11)]


def banks(line):
    """Banks from the largest down, the code being the rank: `x` for a constituent, `.` for an outsider."""
    world = World("bank-top10", "2026-10-30")
    for rank, mark in enumerate(line.replace(" ", ""), 1):
        world.bank(f"{rank:02}", 100 - rank)
        if mark == "x":
            world.hold(f"{rank:02}", (100 - rank) * 10**6)
    return world


def test_a_constituent_stays_at_twelve_and_goes_at_thirteen():
    result = banks("xxxxx xxx.. .xx").review()
    assert (result.additions, result.deletions, result.revisions) == ({"09": "market_cap"}, {"13": "rank"}, {})


def test_with_no_constituents_the_ten_largest_are_the_initial_selection():
    result = banks("." * 13).review()
    assert list(result.additions) == FIRST_TEN
    assert str(result.outcome.title).startswith("Initial selection")


def test_a_review_restores_ten():
    assert banks("xxxxx xxxx. ..").review().additions == {"10": "market_cap"}


def test_an_ineligible_constituent_is_deleted_and_takes_up_no_rank():
    world = banks("xxxxx xxxx. ..x")
    world.reclassify("01", "2026-06-01", market=Market.STANDARD)
    result = world.review()
    assert (result.deletions, result.standings["13"].rank) == ({"01": "ineligible"}, 12)


@pytest.mark.parametrize(("listed", "is_ranked"), [("2026-08-30", True), ("2026-08-31", False)])
def test_a_bank_is_eligible_from_two_calendar_months_after_listing(listed, is_ranked):
    world = banks(".xxxx xxxxx x")
    world.bank("01", 99, listed_on=day(listed))
    assert ("01" in world.review().ranked) == is_ranked


@pytest.mark.parametrize(("listed", "is_ranked"), [(None, True), ("2026-09-01", False)])
def test_a_technical_listing_takes_its_predecessors_listing_date(listed, is_ranked):
    world = banks(".xxxx xxxxx x")
    world.stock("OLD", market=Market.DELISTED, listed_on=day(listed))
    world.bank("01", 99, listed_on=day("2026-10-01"), predecessor="OLD")
    assert ("01" in world.review().ranked) == is_ranked


def test_the_nikkei_industry_decides_and_its_absence_draws_a_warning():
    world = banks("..xxx xxxxx xx")
    world.bank("01", 99, nikkei_industry="Other Financial Services")
    world.bank("02", 98, nikkei_industry=None)
    result = world.review()
    assert (result.ranked[0], result.cautions["no_industry"]) == ("03", ("02",))


@pytest.mark.parametrize(("on", "added"), [("2025-10-31", "11"), ("2025-10-30", "10")])
def test_equal_sizes_go_by_the_past_years_trading_value_then_by_code(on, added):
    world = banks("xxxxx xxxx. .")
    world.bank("11", 90)
    world.trade("11", on, value=5e9)
    assert list(world.review().additions) == [added]


def test_factors_are_whole_shares_capped_and_then_split():
    world = banks("xxxxx xxxxx")
    world.bank("01", 5000, price=3000)
    world.act("01", "split", "2026-11-30", "1.5")
    world.act("02", "split", "2026-11-10", "2")
    world.act("03", "split", "2026-12-01", "2")
    result = world.review()
    assert result.holdings["01"].factor == 846 * 10**9 * 35 // 65 // 3000 * Decimal("1.5")
    assert (result.holdings["02"].factor, result.holdings["03"].factor) == (196 * 10**6, 97 * 10**6)
    assert result.revisions == {"01": "cap"}
    assert [result.tables["weights"][0][key] for key in ("uncapped", "capped")] == ["85.53", "35.00"]


def test_a_split_announced_after_the_base_date_is_flagged_until_staff_take_it_in():
    world = banks("xxxxx xxxxx")
    world.act("02", "split", "2026-11-10", "2", announced="2026-11-02")
    assert world.review().cautions["late_splits"] == ("02",)
    assert world.review(choice("late_splits")).outcome.changes == ()


def test_a_missing_share_count_unranks_an_outsider_and_stops_the_run_for_a_constituent():
    world = banks("xxxxx xxxxx .")
    world.shares.pop()
    assert world.review().cautions["unranked"] == ("11",)
    world.shares.pop()
    with pytest.raises(Refusal, match="no share count on 2026-10-30: 10"):
        world.review()


def test_the_index_ends_on_the_reviews_list_whatever_happens_in_between():
    world = banks("xxxxx xxxxx ....")
    for kind, code in [("delete", "01"), ("delete", "02"), ("add", "11"), ("add", "14")]:
        world.decide("2026-11-09", kind, code)
    result = world.review()
    assert (list(result.additions), list(result.deletions), list(result.revisions)) == (["12"], ["14"], ["11"])
    assert len(result.holdings) == 10


def test_a_new_parent_inherits_the_seat_and_the_new_factor_times_the_ratio():
    world = banks("xxxxx xxxxx .")
    world.act("01", "share_transfer", "2026-11-09", "0.5", new_code="NEW", listing="2026-11-11")
    world.decide("2026-11-11", "delete", "01")
    world.decide("2026-11-11", "add", "NEW", "7")
    (change,) = world.review().outcome.changes
    assert (change.code, change.kind, change.holding.factor) == ("NEW", "factor", 49_500_000)


def test_an_outsider_that_is_due_to_be_delisted_is_passed_over():
    world = banks("xxxxx xxxx. .")
    world.act("10", "merger", "2026-11-20", "1", new_code="01")
    assert list(world.review().additions) == ["11"]


def test_staff_can_exclude_a_bank():
    result = banks("xxxxx xxxxx .").review(choice("exclude", stock="03"))
    assert (result.additions, result.deletions) == ({"11": "market_cap"}, {"03": "ineligible"})
