from datetime import date

import pytest

from calculation.messages import Refusal
from calculation.records import Designation, DesignationKind
from tests.calculation.events.markets import OPENING, action, choice, designation, ex_financials, listing, on, row

TRANSFER = action("3001", "share_transfer", "09-29", 2, to="3030", lists="10-01")
TWO_ON_ONE_DAY = (row("3001", "10-01", topix=False), row("3005", "10-01", topix=True))


def opening_of(desk):
    return list(desk.situation.holdings(OPENING))


def test_the_opening_list_is_topix_less_the_financials_and_their_holding_companies():
    assert opening_of(ex_financials()) == ["3001", "3002", "3003", "3004"]


def test_the_opening_list_follows_the_delays():
    waiting = (designation("3001", "alert", "01-27"), row("3002", "01-05", holding_company="bank"))
    desk = ex_financials(*waiting, designation("3003", "alert", "01-26"))
    assert opening_of(desk) == ["3001", "3002", "3004"]
    assert desk.all_changes() == ["02-02 delete 3001", "02-27 delete 3002"]


def test_a_designation_lifted_before_the_opening_is_history():
    assert "3001" in opening_of(ex_financials(Designation("3001", DesignationKind.ALERT, date(2021, 3, 1), OPENING)))


@pytest.mark.parametrize(
    ("fact", "expected"),
    [
        (row("3005", "08-31", topix=True), "08-31 add 3005 1"),
        (row("3001", "11-28", topix=False), "11-30 delete 3001"),
        (row("3006", "10-01", tse_sector="9050"), "10-01 add 3006 1"),
        (row("3001", "10-01", tse_sector="7200"), "10-01 delete 3001"),
        (row("3007", "08-10", holding_company="no"), "09-30 add 3007 1"),
        (row("3001", "09-01", holding_company="bank"), "10-30 delete 3001"),
        (designation("3001", "alert", "09-16"), "09-25 delete 3001"),
        (action("3001", "merger", "11-10", 1, to="3002"), "11-10 delete 3001"),
        (row("3001", "11-10", market="delisted"), "11-10 delete 3001"),
        (row("3030", "06-01", topix=True, tse_sector="9050", listed_on=on("06-06")), "06-08 add 3030 1"),
    ],
)
def test_members_follow_the_facts(fact, expected):
    assert ex_financials(fact).all_changes() == [expected]


@pytest.mark.parametrize(
    "fact",
    [
        row("3001", "10-01", tse_sector="3650"),
        row("3001", "10-01", market="standard"),
        row("3007", "10-01", holding_company="bank"),
        designation("3001", "supervision", "09-16"),
        designation("3006", "alert", "09-16"),
        listing("3030", "06-01", tse_sector="9050", holding_company="bank"),
    ],
)
def test_other_facts_move_nobody(fact):
    assert ex_financials(fact).find() == []


@pytest.mark.parametrize(
    ("parent", "expected"),
    [
        ({"tse_sector": "9050"}, ["10-01 delete 3001", "10-01 add 3030 1"]),
        ({"tse_sector": "7050", "holding_company": "bank"}, ["10-01 delete 3001"]),
        ({"tse_sector": "7200"}, ["09-29 delete 3001"]),
        ({"tse_sector": "9050", "topix": False}, ["09-29 delete 3001"]),
    ],
)
def test_a_stock_waits_for_a_parent_that_joins_or_is_a_holding_company(parent, expected):
    echo = row("3001", "09-29", topix=False, market="delisted")
    assert ex_financials(TRANSFER, echo, listing("3030", "10-01", **parent)).all_changes() == expected


def test_a_stock_whose_alert_is_lifted_returns_only_when_topix_takes_it_back():
    alert = designation("3001", "alert", "04-24", lifted="08-03")
    desk = ex_financials(alert, row("3001", "06-30", topix=True), row("3001", "09-30", topix=True))
    assert desk.all_changes() == ["05-01 delete 3001", "09-30 add 3001 1"]


def test_an_edition_that_excludes_another_sector_moves_its_stocks():
    desk = ex_financials(row("3001", "03-02", tse_sector="8050"), values={"financial_sectors": ["7050", "8050"]})
    assert desk.all_changes() == ["03-02 delete 3001"]


def test_one_days_changes_are_one_batch():
    (batch,) = ex_financials(*TWO_ON_ONE_DAY).find()
    assert (batch.codes, len(batch.refs)) == (("3001", "3005"), 2)


def test_a_fact_that_arrives_after_the_batch_is_published_raises_it_again():
    published = ex_financials(*TWO_ON_ONE_DAY).resolve()
    desk = ex_financials(*TWO_ON_ONE_DAY, row("3002", "10-01", topix=False))
    (again,) = desk.having(*published.changes).find()
    assert again.codes == ("3002",)
    assert len(desk.resolve(key=again.key).changes) == 3


def test_one_stock_of_a_batch_can_have_its_own_date():
    desk = ex_financials(*TWO_ON_ONE_DAY)
    assert desk.changes(choice("move_stock", stock="3005", date="10-30")) == ["10-01 delete 3001", "10-30 add 3005 1"]
    with pytest.raises(Refusal, match="3002 is not in this batch"):
        desk.resolve(choice("move_stock", stock="3002", date="10-30"))


def test_an_entrant_with_no_share_count_draws_a_warning():
    outcome = ex_financials(listing("3030", "06-01", tse_sector="9050")).resolve()
    assert [each.key for each in outcome.cautions] == ["no_shares:3030"]


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("3001", "is in TOPIX"),
        ("3002", "on alert"),
        ("3005", "not in TOPIX"),
        ("3006", "financial sectors"),
        ("3007", "holding company"),
    ],
)
def test_every_stock_is_told_why_it_is_in_or_out(code, words):
    desk = ex_financials(designation("3002", "alert", "04-24"))
    assert words in str(desk.index.events.explain(desk.situation, code, on("06-01")).explanation)
