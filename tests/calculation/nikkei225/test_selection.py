"""In these markets the top 3 earn an addition and the group is the top 12: see `nikkei`."""

import pytest

from calculation.messages import Refusal
from calculation.nikkei225.review_parameters import SECTOR_MAP
from calculation.tables import Verdict
from tests.calculation.reviewing.world import choice, day, nikkei

BALANCED = "TFT FTF tft ftf"
SWAPS = "TTT TTT fff fff"


def test_a_balanced_index_is_left_alone():
    assert nikkei(BALANCED).review().outcome.changes == ()


def test_the_last_top_rank_is_added_and_the_first_rank_outside_the_group_is_deleted():
    result = nikkei("TFt fTF Tft ftF Tf", swap_gap=9).review()
    assert (result.additions, result.deletions) == ({"03": "high_liquidity"}, {"13": "low_liquidity"})


def test_the_best_and_the_worst_go_first_and_the_rest_wait():
    result = nikkei("tft fTF tft ftf TFTF", top_rank=4).review()
    assert (list(result.additions), list(result.deletions)) == (["01", "02", "03"], ["16", "15", "14"])
    assert [row["code"] for row in result.tables["waiting"]] == ["04", "13"]
    assert result.standings["04"].verdict == result.standings["13"].verdict == Verdict.WAITING


def test_an_addition_is_balanced_from_the_sector_with_the_highest_gap():
    assert nikkei("tTT TFF Fft ftf").review().deletions == {"04": "sector_balance"}


def test_between_equal_gaps_the_worse_ranked_goes_and_the_better_ranked_comes():
    assert nikkei("tTT FFF Fft ttf").review().deletions == {"07": "sector_balance"}
    assert list(nikkei("cTT TFF Fct ftf", change_limit=1).review().deletions) == ["07"]
    assert nikkei("TFT Fft tft ftf M", swap_gap=9).review().additions == {"05": "sector_balance"}


def test_a_sector_with_nobody_to_add_is_passed_over():
    world = nikkei("TTT Ttt tff FFF C", swap_gap=9)
    for code in ("05", "06", "07"):
        world.act(code, "delisting", "2026-03-02")
    world.holdings.pop("04")
    world.act("04", "delisting", "2026-03-02")
    assert world.review().additions == {"08": "sector_balance"}


def test_swaps_need_a_whole_gap_on_both_sides_and_are_optional():
    result = nikkei("TFT FTT tff ftf").review()
    assert (result.additions, result.deletions) == ({"08": "sector_swap"}, {"06": "sector_swap"})
    assert all(change.optional for change in result.outcome.changes)
    assert nikkei("TFT FTT tft ftf").review().outcome.changes == ()


def test_the_sector_table_counts_before_and_after():
    rows = {str(row["sector"]): row for row in nikkei(SWAPS).review().tables["sectors"]}
    assert len(rows) == 6
    assert [rows["Technology"][key] for key in ("appropriate", "before", "after")] == ["3.0", "6", "3"]


def test_an_edition_can_name_a_seventh_sector():
    sectors = SECTOR_MAP.history[0].value | {"Steel": "Metals"}
    result = nikkei("TTT TTT mmm mmm", sector_map=sectors).review()
    assert len(result.tables["sectors"]) == 7
    assert str(result.outcome.changes[0].sector) == "Metals"


def test_a_stated_sector_outranks_the_industry_which_outranks_the_tse_sector():
    world = nikkei(BALANCED)
    world.stock("07", nikkei_sector="Materials", nikkei_industry="Foods", tse_sector="7050")
    world.stock("08", nikkei_industry="Foods", tse_sector="7050")
    world.stock("09", tse_sector="7050")
    world.stock("10")
    result = world.review()
    sectors = [str(result.standings[code].sector) for code in ("07", "08", "09", "10")]
    assert sectors == ["Materials", "Consumer Goods", "Financials", "No sector"]
    assert (result.cautions["provisional_sectors"], result.cautions["no_sector"]) == (("09",), ("10",))


@pytest.mark.parametrize(
    ("on", "announced", "deleted"),
    [
        ("2026-04-01", None, "03"),
        ("2026-04-01", "2026-01-30", "03"),
        ("2026-04-01", "2026-02-02", "04"),
        ("2026-04-02", None, "04"),
    ],
)
def test_a_constituent_that_an_announced_event_removes_counts_but_is_no_candidate(on, announced, deleted):
    world = nikkei("tTT TFF Fft ftf")
    world.act("04", "merger", on, "1", announced, "01")
    result = world.review()
    assert list(result.deletions) == [deleted]
    assert len(result.holdings) == 6


def test_a_designated_constituent_stays_on_the_list_for_its_own_proposal():
    world = nikkei(BALANCED + "f")
    world.designate("05", "alert", "2026-01-29")
    result = world.review()
    assert "05" in result.holdings
    assert (result.deletions, result.cautions["leaving"]) == ({}, ("05",))


def test_other_decisions_before_the_effective_date_are_not_repeated_or_undone():
    world = nikkei("tfT FTF Tft ftf TF", swap_gap=9)
    world.decide("2026-02-16", "add", "01")
    world.decide("2026-02-16", "delete", "14")
    result = world.review()
    assert (list(result.additions), list(result.deletions)) == (["02"], ["13"])
    assert result.cautions["interim_changes"] == ("01", "14")


def test_loaded_history_after_the_base_date_is_no_conflict():
    world = nikkei("tFT FTF Tft ftf T", swap_gap=9)
    plain = world.review().outcome
    world.decide("2026-04-01", "add", "01")
    world.decide("2026-04-01", "delete", "13")
    world.settled_through = day("2026-04-01")
    assert world.review().outcome == plain


def test_a_later_decision_on_a_candidate_draws_a_warning():
    world = nikkei("tFT FTF Tft ftf T")
    world.decide("2026-04-06", "add", "01")
    assert world.review().cautions["overlap"] == ("01",)


def test_dropping_a_swap_drops_its_pair_and_leaves_the_others():
    result = nikkei(SWAPS).review(choice("drop", "05"))
    assert (list(result.additions), list(result.deletions)) == (["07", "09"], ["06", "04"])
    assert result.standings["08"].reason.key == "dropped"


def test_dropping_a_candidate_moves_the_waiting_list_up():
    result = nikkei("tft fTF tft ftf TFTF", top_rank=4).review(choice("drop", "01"), choice("drop", "15"))
    assert (list(result.additions), list(result.deletions)) == (["02", "03", "04"], ["16", "14", "13"])


def test_dropping_an_addition_drops_the_deletion_that_only_balanced_it():
    assert nikkei("tTT TFF Fft ftf").review(choice("drop", "01")).outcome.changes == ()


def test_dropping_a_balancing_deletion_takes_the_next_in_the_sector():
    assert nikkei("tTT TFF Fft ftf").review(choice("drop", "04")).deletions == {"03": "sector_balance"}


def test_a_replacement_takes_the_place_and_gets_its_own_factor():
    world = nikkei("tTT TFF Fft ftf")
    world.reprice("09", 200)
    result = world.review(choice("replace", "01", stock="09"))
    assert (result.additions, str(result.holdings["09"].factor)) == ({"09": "decision"}, "0.3")


def test_an_excluded_constituent_is_deleted_unless_a_designation_removes_it():
    world = nikkei(BALANCED + "t", swap_gap=9)
    assert world.review(choice("exclude", stock="01")).deletions == {"01": "ineligible"}
    world.designate("01", "alert", "2026-02-10")
    assert world.review(choice("exclude", stock="01")).deletions == {}


def test_a_candidate_designated_after_the_base_date_is_flagged_until_staff_exclude_it():
    world = nikkei("tTT TFF Fft ftf")
    world.designate("01", "alert", "2026-02-10")
    assert world.review().cautions["late_news"] == ("01",)
    assert "01" not in world.review(choice("exclude", stock="01")).additions


def test_the_review_can_move_to_a_restructuring_and_to_no_other_day():
    world = nikkei("tTT TFF Fft ftf")
    world.act("05", "share_transfer", "2026-03-30", "1", new_code="NEW", listing="2026-04-02")
    outcome = world.review(choice("align", date="2026-04-02")).outcome
    assert (outcome.timing.effective_date, outcome.timing.announce_by) == (day("2026-04-02"), day("2026-03-18"))
    assert {change.date for change in outcome.changes} == {day("2026-04-02")}
    with pytest.raises(Refusal, match="No constituent has a restructuring on 2026-04-03"):
        world.review(choice("align", date="2026-04-03"))


@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        (choice("drop", "08"), "08 is not a candidate"),
        (choice("replace", "01", stock="02"), "02 cannot be added"),
        (choice("replace", "01", stock="13"), "13 cannot be added"),
        (choice("replace", "04", stock="08"), "08 cannot be deleted"),
        (choice("replace", "04"), "missing"),
        (choice("halve", "02"), "02 is not being added"),
        (choice("adjust", "01", factor="0.55"), "multiple of 0.1"),
        (choice("adjust", "01", factor="NaN"), "not a number"),
        (choice("phase", "02", ratio="0.95", until="2026-05-01"), "does not change"),
        (choice("defer", "02"), "no half factor"),
        (choice("exclude", stock="99"), "No stock has the code 99"),
        (choice("reading", reading="median"), "no reading"),
        (choice("align", date="soon"), "not a date"),
        (choice("bribe"), "no option"),
    ],
)
def test_a_bad_choice_is_refused_with_its_cause(bad, cause):
    with pytest.raises(Refusal, match=cause):
        nikkei("tTT TFF Fft ftf t").review(bad)


def test_a_candidate_that_leaves_prime_by_the_effective_date_is_flagged():
    world = nikkei("tTT TFF Fft ftf")
    world.reclassify("01", "2026-03-02", market="standard")
    assert world.review().cautions["late_news"] == ("01",)


@pytest.mark.parametrize(("market", "is_leaving"), [("prime", True), ("standard", False)])
def test_a_company_split_takes_a_constituent_out_of_the_review_only_for_a_prime_successor(market, is_leaving):
    world = nikkei("tTT TFF Fft ftf")
    world.reclassify("NEW", "2026-03-02", market=market)
    world.act("04", "company_split", "2026-03-02", new_code="NEW")
    assert ("04" not in world.review().deletions) == is_leaving
