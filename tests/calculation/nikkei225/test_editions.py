"""The edition of October 2026, and editions like it that an office enters itself."""

from dataclasses import replace
from datetime import date

import pytest

from calculation.messages import Refusal
from calculation.nikkei225.editions import OCTOBER_2026
from calculation.nikkei225.review_parameters import SECTOR_MAP
from calculation.parameters import Amendment
from calculation.registry import INDICES
from tests.calculation.reviewing.world import Result, choice, nikkei

FIRST_DAY = date(2026, 10, 1)
INFORMATION = "Information and Communications"
LATER_EDITION = "later_edition:nikkei225-2026-10"
GUIDEBOOK_MAP = SECTOR_MAP.history[0].value


def reviewed(world, *choices, adopted=OCTOBER_2026.name, own=()):
    situation = replace(world.situation, amendments=(*world.situation.amendments, *own))
    return Result(world.index.reviews.review(world.index.as_if_adopted(situation, adopted), world.base, choices))


def sector_in(result, code, translate=str):
    return result.standings[code].sector.render(translate)


@pytest.mark.parametrize(
    ("profile", "before", "after"),
    [
        ({"nikkei_industry": "Communications"}, "Technology", INFORMATION),
        ({"nikkei_industry": "Communications", "nikkei_sector": "Technology"}, "Technology", INFORMATION),
        ({"nikkei_industry": "Pharmaceuticals", "nikkei_sector": "Technology"}, "Technology", "Consumer Goods"),
        ({"nikkei_industry": "情報通信", "tse_sector": "9050"}, "Consumer Goods", INFORMATION),
        ({"tse_sector": "5250"}, "Consumer Goods", INFORMATION),
        ({"tse_sector": "3250"}, "Technology", "Consumer Goods"),
    ],
)
def test_the_edition_moves_stocks_whatever_older_files_state(profile, before, after):
    world = nikkei("TTT", base="2026-07-31")
    world.stock("02", **profile)
    assert (sector_in(reviewed(world, adopted=None), "02"), sector_in(reviewed(world), "02")) == (before, after)


@pytest.mark.parametrize(
    ("stated_on", "sector"), [("2026-09-30", "Technology"), ("2026-10-01", "Materials"), ("2026-10-02", "Technology")]
)
def test_a_stocks_own_sector_counts_from_the_editions_first_day_to_the_effective_date(stated_on, sector):
    world = nikkei("TTT", base="2026-07-31")
    world.reclassify("02", stated_on, nikkei_sector="Materials")
    assert sector_in(reviewed(world), "02") == sector


def test_only_a_new_map_makes_a_review_read_industries_as_of_its_effective_date():
    world = nikkei("TTT", base="2026-07-31")
    world.reclassify("02", "2026-10-01", nikkei_industry="Steel")
    changed = Amendment(FIRST_DAY, {"sector_map": GUIDEBOOK_MAP | {"Gas": "Materials"}})
    editions = (changed, Amendment(FIRST_DAY, {"sector_map": GUIDEBOOK_MAP}), replace(changed, reclassifies=False))
    sectors = [sector_in(reviewed(world, adopted=None, own=[edition]), "02") for edition in editions]
    assert sectors == ["Materials", "Technology", "Technology"]


def test_an_offices_own_sector_is_one_sector_in_both_languages():
    world = nikkei("TTT", base="2026-07-31")
    world.stock("01", nikkei_industry="宇宙開発")
    world.stock("02", nikkei_industry="space")
    world.reclassify("03", "2026-10-01", nikkei_sector="先端")
    values = {
        "sector_map": GUIDEBOOK_MAP | {"Space": "Frontier"},
        "japanese_names": {"Space": "宇宙開発", "Frontier": "先端"},
    }
    result = reviewed(world, adopted=None, own=[Amendment(FIRST_DAY, values)])
    assert [(str(row["sector"]), row["before"]) for row in result.tables["sectors"][6:]] == [("Frontier", "3")]
    assert sector_in(result, "01", lambda text: text.replace("in_english", "in_japanese")) == "先端"


@pytest.mark.parametrize(
    ("line", "lead", "swaps"),
    [
        ("TFT tf TF", 2, [("06", "04"), ("07", "05")]),
        ("TFT tf TF", 3, []),
        ("TFT tf TFF", 2, [("08", "05"), ("06", "04")]),
        ("TFT tttt TTTT", 1, [("11", "04"), ("10", "05"), ("09", "06")]),
    ],
    ids=["the better outsider first", "a lead one short", "the widest lead first", "within the limit"],
)
def test_unused_places_go_to_swaps_within_a_sector(line, lead, swaps):
    world = nikkei(line, base="2026-07-31", same_sector_lead=lead, swap_gap=99)
    result = reviewed(world)
    assert list(zip(result.deletions, result.additions, strict=True)) == swaps
    assert all(change.optional and change.reason.key == "same_sector_swap" for change in result.outcome.changes)
    assert not reviewed(world, adopted=None).outcome.changes


def test_a_swap_within_a_sector_is_dropped_as_a_pair():
    result = reviewed(nikkei("TFT tf TF", base="2026-07-31", same_sector_lead=2, swap_gap=99), choice("drop", "04"))
    assert ([*result.deletions], [*result.additions]) == (["07"], ["05"])


def test_a_review_from_october_2026_warns_until_the_office_has_the_edition():
    world = nikkei("TFT", base="2026-07-31")
    own_names = GUIDEBOOK_MAP | {"Communications": "IT", "Pharmaceuticals": "Consumer Goods"}
    unrelated = GUIDEBOOK_MAP | {"Gas": "Materials"}
    assert LATER_EDITION not in nikkei("TFT", base="2026-01-30").review().cautions
    assert LATER_EDITION in world.review().cautions
    assert (
        LATER_EDITION in reviewed(world, adopted=None, own=[Amendment(FIRST_DAY, {"sector_map": unrelated})]).cautions
    )
    assert (
        LATER_EDITION
        not in reviewed(world, adopted=None, own=[Amendment(FIRST_DAY, {"sector_map": own_names})]).cautions
    )
    assert LATER_EDITION not in reviewed(world).cautions


def test_an_unknown_edition_is_refused_with_those_that_exist():
    with pytest.raises(Refusal, match="Choose from: nikkei225-2026-10"):
        INDICES["nikkei225"].ready_made_edition("2026")
    with pytest.raises(Refusal, match="has no ready-made edition"):
        INDICES["bank-top10"].ready_made_edition(OCTOBER_2026.name)
