from dataclasses import replace
from decimal import Decimal

import pytest

from calculation.messages import Refusal
from calculation.records import Market
from tests.calculation.reviewing.world import BILLION, World, choice, day

BY_TOTAL, BY_YIELD = "total_dividends", "dividend_yield"
SETTLED = "xxxx xxxx xxxx ...."


def banks(yields=SETTLED, totals="ttt..", year=2026, base="06-30"):
    """Giants A, B, ... by total dividends, who yield little, and banks 01, 02, ... by yield.

    `t` was chosen by total, `x` by yield, and `.` is an outsider.
    """
    world = World("banks-high-dividend", f"{year}-{base}")
    giants = [(code, 10_000, (90 - place) * BILLION) for place, code in enumerate("ABCDE"[: len(totals)])]
    others = [(f"{rank:02}", 100, (50 - rank) * 10**8) for rank in range(1, len(yields.replace(" ", "")) + 1)]
    for (code, cap, total), mark in zip(giants + others, totals + yields.replace(" ", ""), strict=True):
        world.bank(code, cap)
        world.pay(code, total, f"{year}-03-31")
        if mark != ".":
            world.hold(code, by=BY_TOTAL if mark == "t" else BY_YIELD)
    return world


def chosen_by_total(result):
    return "".join(code for code, each in result.holdings.items() if each.selected_by == BY_TOTAL)


@pytest.mark.parametrize(("before", "after"), [("tt.t.", "ABD"), ("tt..t", "ABC"), ("tt.x.", "ABC"), (".ttt.", "BCD")])
def test_only_last_years_three_are_protected_and_only_in_the_top_four(before, after):
    assert chosen_by_total(banks(totals=before).review()) == after


def test_a_constituent_stays_at_sixteen_and_goes_at_seventeen():
    result = banks("xxxx xxxx xx.. ...x x").review()
    assert (result.additions, result.deletions) == ({"11": BY_YIELD}, {"17": "rank"})


def test_the_yield_buffer_protects_a_former_large_payer_and_records_its_new_criterion():
    world = banks("xxxx xxxx xxx. ...t", totals="tt...")
    result = world.review()
    assert (result.additions, result.revisions) == ({"C": BY_TOTAL}, {"16": "criterion"})
    assert result.holdings["16"].selected_by == BY_YIELD


def test_when_thirteen_constituents_are_in_the_buffer_the_lowest_yield_goes():
    assert banks("xxxx xxxx xxxx t...", totals="tt...").review().deletions == {"13": "rank"}


@pytest.mark.parametrize(("cap", "deletions"), [("50", {}), ("49.999999", {"01": "ineligible"})])
def test_exactly_fifty_billion_is_enough(cap, deletions):
    world = banks()
    world.bank("01", cap)
    assert world.review().deletions == deletions


def test_equal_yields_go_to_the_larger_bank():
    world = banks("xxxx xxxx xxx. .")
    world.bank("13", 200)
    world.pay("13", 39 * 10**8)
    assert list(world.review().additions) == ["13"]


@pytest.mark.parametrize(
    ("row", "counts"),
    [
        ({"record": "2025-04-01"}, True),
        ({"record": "2025-03-31"}, False),
        ({"record": "2026-04-01"}, False),
        ({"announced": "2026-06-30"}, True),
        ({"announced": "2026-07-01"}, False),
        ({"share_class": "preferred"}, False),
    ],
)
def test_the_total_is_the_years_announced_dividends_on_common_shares(row, counts):
    world = banks()
    world.pay("01", 7, **row)
    assert world.review().standings["01"].figures["total"].endswith("7") == counts


def test_a_technical_listing_counts_its_predecessors_dividends():
    world = banks()
    world.stock("OLD", market=Market.DELISTED)
    world.bank("16", 100, predecessor="OLD")
    world.pay("OLD", 5 * BILLION, "2025-09-30")
    assert world.review().ranked[0] == "16"


def test_a_bank_without_dividends_is_ranked_last_with_a_warning_until_staff_enter_a_total():
    world = banks()
    world.bank("NIL", 100)
    world.pay("02", None, "2025-09-30")
    result = world.review()
    assert (result.ranked[-1], result.cautions["no_dividends"], result.cautions["no_total"]) == (
        "NIL",
        ("NIL",),
        ("02",),
    )
    overridden = world.review(choice("dividends", stock="NIL", total=9 * BILLION))
    assert overridden.ranked[0] == "NIL"
    assert "no_dividends" not in overridden.cautions


@pytest.mark.parametrize(("stock", "total", "cause"), [("01", "-1", "negative"), ("SHOP", "1", "not a listed bank")])
def test_a_bad_override_is_refused(stock, total, cause):
    world = banks()
    world.stock("SHOP", tse_sector="6100")
    with pytest.raises(Refusal, match=cause):
        world.review(choice("dividends", stock=stock, total=total))


@pytest.mark.parametrize(
    ("year", "leaves", "is_excluded"),
    [(2028, "2028-07-31", True), (2028, "2028-10-31", False), (2026, "2026-07-31", False)],
)
def test_leaving_topix_on_the_effective_date_excludes_in_2028_only(year, leaves, is_excluded):
    world = banks(year=year)
    world.reclassify("01", leaves, topix=False)
    assert world.review().deletions == ({"01": "ineligible"} if is_excluded else {})


def test_the_cap_goes_by_topix_shares_and_is_lifted_when_no_longer_needed():
    world = banks()
    world.bank("A", 20_000)
    world.bank("B", 20_000, free_float="0.5")
    world.hold("B", "0.8", by=BY_TOTAL)
    result = world.review()
    assert result.revisions == {"A": "cap", "B": "cap_eased"}
    assert (result.holdings["A"].factor, result.holdings["B"].factor) == (Decimal("0.570769"), 1)


def test_the_notice_is_exactly_five_days():
    timing = banks().review().outcome.timing
    assert timing.announce_from == timing.announce_by == day("2026-07-24")


def test_2024_has_the_initial_selection_and_no_periodic_review():
    result = banks("." * 16, ".....", year=2024, base="06-28").review()
    assert (chosen_by_total(result), len(result.additions)) == ("ABC", 15)
    with pytest.raises(Refusal, match="2025-06-30"):
        banks(year=2024, base="06-28").review()


def test_a_designation_after_the_base_date_is_flagged_until_staff_act_on_it():
    world = banks()
    world.designate("01", "alert", "2026-07-10")
    assert world.review().cautions["late_news"] == ("01",)
    result = world.review(choice("exclude", stock="01"))
    assert (result.additions, result.deletions) == ({"13": BY_YIELD}, {"01": "ineligible"})


def test_a_new_parent_inherits_the_cap_factor_and_the_criterion():
    world = banks()
    world.act("A", "share_transfer", "2026-07-13", "2", new_code="NEW", listing="2026-07-15")
    world.decide("2026-07-15", "delete", "A")
    world.decide("2026-07-15", "add", "NEW", by=BY_TOTAL)
    result = world.review()
    assert (result.outcome.changes, chosen_by_total(result)) == ((), "BCNEW")


def test_a_constituent_removed_after_the_base_date_yields_its_seat_only_if_staff_exclude_it():
    world = banks()
    world.designate("01", "alert", "2026-07-10")
    world.decide("2026-07-16", "delete", "01")
    result = world.review()
    assert (result.additions, len(result.holdings), "01" in result.holdings) == ({}, 14, False)
    assert {"late_news", "count"} <= result.cautions.keys()
    result = world.review(choice("exclude", stock="01"))
    assert (result.additions, result.deletions, len(result.holdings)) == ({"13": BY_YIELD}, {}, 15)


@pytest.mark.parametrize("news", [{"topix": False}, {"tse_sector": "7200"}])
def test_a_selected_bank_that_leaves_the_universe_by_the_effective_date_is_flagged(news):
    world = banks()
    world.reclassify("01", "2026-07-21", **news)
    assert world.review().cautions["late_news"] == ("01",)


def test_one_override_estimates_every_bank_that_has_no_total():
    world = banks()
    world.dividends = [row for row in world.dividends if row.code not in {"01", "02", "03"}]
    world.pay("01", None, "2025-09-30", actual=Decimal(20), estimate=Decimal(1))
    world.pay("01", None, estimate=Decimal(15))
    world.act("01", "split", "2025-09-29", "2")
    world.pay("02", None, actual=Decimal(10))
    world.shares = [replace(row, date=day("2026-06-01")) if row.code == "02" else row for row in world.shares]
    world.act("02", "split", "2026-05-01", "4")
    world.pay("03", None, "2025-09-30", actual=Decimal(10))
    world.pay("03", 7 * BILLION)
    assert ("estimate_dividends", "") in world.review().options
    assert ("estimate_dividends", "") not in banks().review().options

    result = world.review(choice("estimate_dividends"))

    totals = [int(result.standings[code].figures["total"]) for code in ("01", "02", "03")]
    assert totals == [20 * 10**8 + 15 * 2 * 10**8, 10 * 10**8 // 4, 7 * BILLION]
    assert (result.cautions["estimated_totals"], result.cautions["no_total"]) == (("01", "02"), ("03",))
    assert ("estimate_dividends", "") not in result.options
    overridden = world.review(choice("estimate_dividends"), choice("dividends", stock="01", total=5))
    assert (overridden.standings["01"].figures["total"], overridden.cautions["estimated_totals"]) == ("5", ("02",))


def test_the_stocks_that_a_buffer_keeps_are_marked():
    result = banks("xxxx xxxx xx.. ...x x", totals="tt.t.").review()
    assert {code for code, standing in result.standings.items() if standing.stays_in_a_buffer} == {"D", "16"}
