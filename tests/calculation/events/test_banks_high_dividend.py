from decimal import Decimal

import pytest

from calculation.holdings import Holding
from tests.calculation.events.markets import action, banks_high_dividend, designation, listing, row

TRANSFER = action("8001", "share_transfer", "03-30", 2, to="8030", lists="04-01")
PARENT = listing("8030", "04-01", tse_sector="7050")
SPIN_OFF = action("8001", "spin_off", "06-16", 1, to="8030", lists="06-18", price=100)


@pytest.mark.parametrize(
    ("fact", "day"),
    [
        (designation("8001", "alert", "04-24"), "05-01"),
        (designation("8001", "delisting", "04-25"), "05-07"),
        (action("8001", "delisting", "05-04"), "05-07"),
        (action("8001", "merger", "06-10", 1, to="8002"), "06-10"),
        (row("8001", "05-29", topix=False), "05-29"),
        (row("8001", "05-23", tse_sector="7200"), "05-25"),
    ],
)
def test_a_removal_follows_the_guidebooks_dates_and_is_never_refilled(fact, day):
    assert banks_high_dividend(fact, count=4).all_changes() == [f"{day} delete 8001"]


@pytest.mark.parametrize(
    "fact",
    [
        designation("8001", "supervision", "04-24"),
        row("8001", "05-29", market="standard"),
        action("8001", "split", "03-30", 4),
        action("8001", "company_split", "06-01", to="8016"),
    ],
)
def test_other_events_leave_a_constituent_alone(fact):
    assert banks_high_dividend(fact).find() == []


def test_a_new_parent_inherits_the_cap_factor_and_the_criterion_on_its_listing_date():
    desk = banks_high_dividend(TRANSFER, PARENT, row("8001", "03-30", topix=False))
    assert desk.all_changes() == ["04-01 delete 8001", "04-01 add 8030 0.5"]
    assert desk.resolve().changes[1].holding == Holding("8030", Decimal("0.5"), selected_by="total_dividends")


def test_two_constituents_under_one_parent_both_stay_until_it_lists():
    second = action("8004", "share_transfer", "03-30", 1, to="8030", lists="04-01")
    assert banks_high_dividend(TRANSFER, second, PARENT).all_changes() == [
        "04-01 delete 8001",
        "04-01 add 8030 0.5",
        "04-01 delete 8004",
    ]


def test_a_company_split_that_delists_the_constituent_brings_in_its_successor():
    split = action("8001", "company_split", "03-30", to="8030", lists="04-01")
    desk = banks_high_dividend(split, action("8001", "delisting", "03-30"), PARENT)
    assert desk.all_changes() == ["04-01 delete 8001", "04-01 add 8030 0.5"]


def test_a_surviving_outsider_enters_at_one_on_the_delisting_date():
    outcome = banks_high_dividend(action("8001", "merger", "06-10", 1, to="8016")).resolve()
    assert (outcome.changes[1].holding, outcome.cautions) == (Holding("8016"), ())


def test_a_successor_outside_topix_banks_draws_a_warning():
    desk = banks_high_dividend(action("8001", "merger", "06-10", to="8016"), row("8016", "02-02", tse_sector="7200"))
    assert [each.key for each in desk.resolve().cautions] == ["outside_universe:8016"]


@pytest.mark.parametrize(("sector", "expected"), [("7050", ["06-18 add 8030 1"]), ("7100", [])])
def test_a_spun_off_company_joins_on_its_listing_date_if_it_is_in_topix_banks(sector, expected):
    assert banks_high_dividend(SPIN_OFF, listing("8030", "06-18", tse_sector=sector)).all_changes() == expected
