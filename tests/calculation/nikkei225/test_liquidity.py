import pytest

from calculation.messages import Refusal
from calculation.records import Market, SecurityType
from tests.calculation.reviewing.world import choice, day, nikkei


@pytest.fixture
def world():
    return nikkei("TFT ftT")


def test_the_window_leaves_out_the_day_five_years_back_and_the_days_after_the_base_date():
    world = nikkei("TFT ftT", base="2025-07-31")
    world.trade("06", "2020-07-31", value=1e12)
    world.trade("06", "2025-08-01", value=1e12)
    world.trade("05", "2020-08-03", value=1e12)
    assert world.review().ranked == ["05", "01", "02", "03", "04", "06"]


@pytest.mark.parametrize("lacking", [{"high": None}, {"low": None}, {"value": 0}, {"value": None}])
def test_a_day_counts_only_with_a_high_a_low_and_a_positive_value(world, lacking):
    world.trade("06", "2025-06-02", **{"value": 1e12, **lacking})
    assert world.review().standings["06"].figures["days"] == "1"


def test_equal_measures_share_the_better_rank_and_the_lower_code_wins(world):
    world.trade("04", value=999e6)
    result = world.review()
    assert result.ranked[:3] == ["01", "04", "02"]
    assert [result.standings[code].figures["rank_sum"] for code in result.ranked[:3]] == ["2", "2", "6"]


def test_equal_means_over_different_numbers_of_days_share_a_rank(world):
    for number in range(1, 8):
        world.trade("04", f"2025-0{number}-10", value=999e6)
    world.trade("04", value=999e6)
    standings = world.review().standings
    assert standings["01"].figures["fluctuation_rank"] == standings["04"].figures["fluctuation_rank"] == "1"


def test_between_equal_rank_sums_the_larger_total_value_wins(world):
    world.trade("01", value=998e6, high=100)
    world.trade("02", value=999e6, high=100.5)
    assert world.review().ranked[:2] == ["02", "01"]


def test_a_technical_listing_counts_the_days_of_all_its_predecessors(world):
    world.stock("06", nikkei_industry="Foods", predecessor="OLD")
    world.stock("OLD", market=Market.DELISTED, predecessor="OLDER")
    world.trade("OLD", "2024-06-03", value=1e12)
    world.trade("OLDER", "2022-06-01", value=1e12)
    standing = world.review().standings["06"]
    assert (standing.rank, standing.figures["days"]) == (1, "3")


@pytest.mark.parametrize(
    ("kind", "on", "lifted", "is_ranked"),
    [
        ("alert", "2026-01-30", None, False),
        ("delisting", "2026-01-05", None, False),
        ("alert", "2025-01-06", "2026-01-30", True),
        ("alert", "2026-02-02", None, True),
        ("supervision", "2026-01-05", None, True),
    ],
)
def test_only_an_alert_or_a_delisting_in_force_on_the_base_date_excludes(world, kind, on, lifted, is_ranked):
    world.designate("04", kind, on, lifted)
    assert ("04" in world.review().ranked) == is_ranked


@pytest.mark.parametrize(
    "profile", [{"market": Market.STANDARD}, {"type": SecurityType.PREFERRED}, {"listed_on": day("2026-02-02")}]
)
def test_the_universe_is_listed_prime_common_stocks(world, profile):
    world.stock("04", **profile)
    assert "04" not in world.review().ranked
    assert world.index.reviews.ineligibility(world.situation, "04", world.base).clause == "2(1)"


@pytest.mark.parametrize("lacking", [{"close": None}, {"value": None}])
def test_missing_data_stops_the_run_for_a_constituent_and_unranks_an_outsider(world, lacking):
    world.trade("04", **lacking)
    result = world.review()
    assert result.cautions["unranked"] == ("04",)
    assert result.standings["04"].rank is None
    world.trade("02", **lacking)
    with pytest.raises(Refusal, match=": 02"):
        world.review()


def test_gaps_come_as_one_warning_and_a_short_window_as_another(world):
    world.trade("01", "2026-01-26")
    cautions = {each.key: str(each.message) for each in world.review().outcome.cautions}
    assert cautions == {
        "short_window": "The window starts on 2021-02-01, but the prices in it only on 2026-01-26.",
        "gaps": "Business days with no prices at all (3): 2026-01-27, 2026-01-28, 2026-01-29.",
    }


@pytest.mark.parametrize(("prime_size", "is_thin"), [(5, False), (6, True)])
def test_a_ranking_of_under_four_fifths_of_prime_draws_a_warning(prime_size, is_thin):
    world = nikkei("TFT tf", prime_size=prime_size)
    world.stock("05", market=Market.STANDARD)
    assert ("thin_universe" in world.review().cautions) == is_thin


def test_the_daily_mean_admits_a_young_listing_and_the_table_names_it():
    world = nikkei("TFT tf", swap_gap=9)
    for code in ("01", "02", "03", "05"):
        world.trade(code, "2025-06-02", value=9e8)
    world.trade("04", high=110)
    by_total, by_mean = world.review(), world.review(choice("reading", reading="daily_mean"))
    assert ("04" in by_total.additions, "04" in by_mean.additions) == (False, True)
    assert "04" in [row["code"] for row in by_total.tables["readings"]]
    assert by_mean.tables["readings"] == by_total.tables["readings"]
