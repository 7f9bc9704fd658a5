from dataclasses import replace
from datetime import date
from decimal import Decimal

import pandas as pd
import pytest

from calculation.holdings import Holding, Membership, Opening, SpinOffTerms
from calculation.prices import Prices
from calculation.records import Action, ActionKind
from tests.calculation.events.markets import (
    OPENING,
    Desk,
    action,
    decided,
    designation,
    listed,
    listing,
    nikkei225,
    on,
    row,
)

ALERT = designation("1001", "alert", "04-27")
TRANSFER = action("1001", "share_transfer", "06-29", 2, to="2001", lists="07-01")


def cautions(outcome):
    return [each.key for each in outcome.cautions]


@pytest.mark.parametrize("kind", ["alert", "delisting"])
def test_a_designated_stock_is_replaced_from_its_sector_five_business_days_later(kind):
    outcome = nikkei225(designation("1001", kind, "04-27")).resolve()
    assert listed(outcome.changes) == ["05-08 delete 1001", "05-08 add 1007 1"]
    assert (outcome.timing.announce_by, outcome.timing.advised_by) == (on("05-07"), None)
    assert outcome.needs_committee


def test_the_days_after_a_designation_on_a_closed_day_count_from_the_next_business_day():
    assert nikkei225(designation("1001", "alert", "05-16")).find()[0].timing.effective_date == on("05-25")


def test_an_event_is_not_found_before_it_is_known():
    desk = nikkei225(ALERT, action("1002", "delisting", "06-10", announced="05-01"))
    assert [len(desk.find(on(day))) for day in ("04-24", "04-27", "05-01")] == [0, 1, 2]


def test_settled_days_and_outsiders_raise_nothing():
    assert nikkei225(ALERT, settled=on("05-08")).find() == []
    assert len(nikkei225(ALERT, settled=on("05-07")).find()) == 1
    assert nikkei225(designation("1009", "alert", "04-27")).find() == []


def test_the_replacements_factor_is_set_on_the_base_date_through_later_splits():
    leaving = designation("1002", "alert", "04-27")
    assert nikkei225(leaving).changes()[1] == "05-08 add 1008 0.5"
    assert nikkei225(leaving, action("1008", "split", "05-08", 1.2)).changes()[1] == "05-08 add 1008 0.6"


@pytest.mark.parametrize(
    "mishap",
    [
        designation("1007", "alert", "03-02"),
        row("1007", "04-01", market="standard"),
        action("1007", "delisting", "05-08"),
    ],
)
def test_a_candidate_that_is_no_longer_eligible_is_passed_over(mishap):
    assert nikkei225(ALERT, mishap).changes()[1] == "05-08 add 1009 1"


def test_a_stock_that_a_later_decision_adds_is_not_picked_twice():
    assert nikkei225(ALERT).having(decided("10-01", "add", "1007")).changes()[1] == "05-08 add 1009 1"


def test_two_deletions_on_one_day_get_different_replacements():
    assert nikkei225(ALERT, designation("1003", "alert", "04-27")).all_changes()[1::2] == [
        "05-08 add 1007 1",
        "05-08 add 1009 1",
    ]


def test_a_sector_with_no_candidate_in_the_group_falls_back_on_the_review_procedure():
    outcome = nikkei225(ALERT, row("1001", "02-02", nikkei_industry="Gas")).resolve()
    assert listed(outcome.changes)[1] == "05-08 add 1011 1"
    assert cautions(outcome) == ["other_sector:1001"]


def test_with_nobody_left_in_the_group_the_place_stays_vacant_with_a_warning():
    outcome = nikkei225(ALERT, values={"group_size": 6}).resolve()
    assert listed(outcome.changes) == ["05-08 delete 1001"]
    assert "no_candidate" in cautions(outcome)


def test_a_ranking_whose_base_date_lies_ahead_is_marked_provisional():
    desk = nikkei225(Action("1001", ActionKind.DELISTING, date(2027, 3, 10)))
    assert "provisional" in cautions(desk.resolve())


def test_a_replacement_that_is_itself_to_be_delisted_draws_a_warning():
    assert cautions(nikkei225(ALERT, action("1007", "delisting", "09-01")).resolve()) == ["due_to_leave:1007"]


def test_leaving_prime_removes_a_stock_that_day_with_short_notice_marked():
    outcome = nikkei225(row("1001", "05-30", market="standard")).resolve()
    assert listed(outcome.changes) == ["06-01 delete 1001", "06-01 add 1007 1"]
    assert (outcome.timing.announce_by, outcome.timing.advised_by) == (on("05-29"), on("05-25"))


def test_a_market_that_reads_delisted_is_a_delisting():
    (event,) = nikkei225(row("1001", "06-01", market="delisted")).find()
    assert str(event.title) == "Delisting of 1001"


def test_a_delisting_after_a_designation_needs_no_second_answer():
    desk = nikkei225(designation("1001", "delisting", "04-27"), action("1001", "delisting", "05-28"))
    assert desk.all_changes() == ["05-08 delete 1001", "05-08 add 1007 1"]
    assert desk.after().resolve(key=desk.find()[1].key) is None


def test_a_prime_outsider_that_absorbs_a_constituent_takes_its_place():
    desk = nikkei225(action("1001", "merger", "06-04", 0.5, to="1008"))
    assert desk.changes() == ["06-04 delete 1001", "06-04 add 1008 0.5"]


@pytest.mark.parametrize("survivor", ["1002", "1014", "9999"])
def test_a_survivor_that_is_a_constituent_or_off_prime_or_unlisted_leaves_an_ordinary_vacancy(survivor):
    desk = nikkei225(action("1001", "merger", "06-04", 0.5, to=survivor), row("1014", "03-02", market="standard"))
    assert desk.changes() == ["06-04 delete 1001", "06-04 add 1007 1"]


def test_a_new_parent_replaces_the_old_company_on_its_listing_date():
    desk = nikkei225(TRANSFER, listing("2001", "07-01"), row("1001", "06-29", market="delisted"))
    assert desk.all_changes() == ["07-01 delete 1001", "07-01 add 2001 2"]


def test_a_new_parent_keeps_the_capped_weight_and_the_planned_factor():
    old = Holding("1001", Decimal("0.5"), Decimal("0.7"), Decimal("0.9"))
    transfer = action("1001", "share_transfer", "06-29", 3, to="2001", lists="07-01")
    parent = nikkei225(transfer, listing("2001", "07-01"), holdings=[old]).resolve().changes[1].holding
    assert parent == Holding("2001", Decimal("1.5"), Decimal("0.6"), Decimal("2.7"))


def test_a_parent_not_yet_on_file_is_taken_on_trust_with_a_warning():
    outcome = nikkei225(action("1001", "share_transfer", "06-29", 1, to="2001")).resolve()
    assert listed(outcome.changes) == ["07-01 delete 1001", "07-01 add 2001 1"]
    assert cautions(outcome) == ["unclassified:2001"]


def test_a_parent_that_lists_off_prime_is_no_successor():
    desk = nikkei225(TRANSFER, listing("2001", "07-01", market="standard"))
    assert desk.changes() == ["06-29 delete 1001", "06-29 add 1007 1"]


def test_a_joint_parent_takes_one_place_and_the_other_is_filled():
    second = action("1003", "share_transfer", "06-29", 1, to="2001", lists="07-01")
    assert nikkei225(TRANSFER, second, listing("2001", "07-01")).all_changes() == [
        "07-01 delete 1001",
        "07-01 add 2001 2",
        "07-01 delete 1003",
        "07-01 add 1007 1",
    ]


@pytest.mark.parametrize("taker", [None, "1001"])
def test_a_company_split_changes_nothing_while_the_constituent_keeps_the_main_business(taker):
    assert nikkei225(action("1001", "company_split", "06-01", to=taker)).find() == []


def test_the_company_that_takes_the_main_business_replaces_the_constituent():
    desk = nikkei225(action("1001", "company_split", "06-01", 0.5, to="2001"), listing("2001", "06-01"))
    assert desk.changes() == ["06-01 delete 1001", "06-01 add 2001 0.5"]


def test_a_company_split_without_a_ratio_asks_for_it():
    desk = nikkei225(action("1001", "company_split", "06-01", to="2001"), listing("2001", "06-01"))
    assert cautions(desk.resolve()) == ["no_ratio:1001"]


@pytest.mark.parametrize(
    ("ratio", "expected"),
    [
        (1.5, ["04-14 factor 1001 1.5"]),
        (1.49, []),
        (0.67, []),
        (0.66, ["04-14 factor 1001 0.6"]),
        (0.05, ["04-14 factor 1001 0.1"]),
    ],
)
def test_only_a_large_split_revises_the_factor(ratio, expected):
    assert nikkei225(action("1001", "split", "04-14", ratio)).all_changes() == expected


def test_a_split_needs_five_days_notice_and_no_committee():
    outcome = nikkei225(action("1001", "split", "04-14", 2)).resolve()
    assert (outcome.timing.announce_by, outcome.needs_committee) == (on("04-07"), False)


def test_a_factor_that_cannot_fall_needs_no_proposal():
    assert nikkei225(action("1001", "split", "04-14", 0.2), holdings=[Holding("1001", Decimal("0.1"))]).find() == []


def test_a_split_is_not_applied_twice_when_another_decision_takes_effect_on_its_ex_date():
    assert nikkei225(action("1001", "split", "04-01", 2)).having(decided("04-01", "factor", "1001")).find() == []


def test_a_replacement_has_its_own_later_events():
    assert nikkei225(ALERT, action("1007", "split", "06-29", 3)).all_changes()[-1] == "06-29 factor 1007 3"


def test_a_spin_off_is_announced_but_changes_no_constituent():
    outcome = nikkei225(action("1001", "spin_off", "06-16", 0.5, to="2001", lists="06-19", price=900)).resolve()
    assert listed(outcome.changes) == ["06-16 add 2001 0.5", "06-22 delete 2001"]
    assert {change.spin_off for change in outcome.changes} == {SpinOffTerms("1001", Decimal(900))}
    assert (Membership().with_changes(outcome.changes).changes, outcome.needs_committee) == ((), False)
    assert list(outcome.tables[0].rows[0].values()) == ["2001", "1001", "0.5", "900", "2026-06-16", "2026-06-19"]


def test_a_corrected_fact_keeps_its_key_and_a_cancelled_one_resolves_to_nothing():
    key = nikkei225(designation("1001", "alert", "04-27", ref="d1")).find()[0].key
    assert nikkei225(designation("1002", "delisting", "04-28", ref="d1")).changes(key=key)[0] == "05-11 delete 1002"
    assert nikkei225().resolve(key=key) is None


def test_a_designation_lifted_before_the_removal_draws_a_warning():
    assert cautions(nikkei225(designation("1001", "alert", "04-27", lifted="05-01")).resolve()) == ["lifted:1001"]


def test_removing_a_stock_that_a_later_decision_changes_draws_a_warning():
    desk = nikkei225(ALERT).having(decided("06-29", "factor", "1001"))
    assert cautions(desk.resolve()) == ["later_decision:1001"]


def test_a_factor_is_set_as_of_a_base_date_that_precedes_the_opening():
    closes = dict.fromkeys(map(str, range(1001, 1007)), (100000, 50000)) | {"1007": (10_000, 500)}
    rows = [
        (day, code, close, close, close, 1e9)
        for code, series in closes.items()
        for day, close in zip((OPENING, on("03-02")), series, strict=True)
    ]
    frame = pd.DataFrame(rows, columns=["date", "code", "high", "low", "close", "value"])
    start = nikkei225(designation("1001", "alert", "04-27"), action("1002", "split", "02-16", 2)).situation
    holdings = [
        replace(each, factor=Decimal(2 if each.code == "1002" else 1)) for each in start.holdings(OPENING).values()
    ]
    taken_over = replace(
        start,
        facts=replace(start.facts, prices=Prices.from_frame(frame.astype({"date": "datetime64[s]"}))),
        membership=Membership(Opening(on("03-02"), tuple(holdings)), (), on("03-02")),
    )
    outcome = Desk("nikkei225", taken_over).resolve()
    assert listed(outcome.changes) == ["05-08 delete 1001", "05-08 add 1007 0.6"]
    assert [each.key for each in outcome.cautions] == ["opening_list:1007"]
