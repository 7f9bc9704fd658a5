from decimal import Decimal

import pytest

from calculation.choices import Choice
from calculation.events.rules import UNCOVERED
from calculation.messages import Refusal
from tests.calculation.events.markets import (
    action,
    bank_top10,
    banks_high_dividend,
    choice,
    decided,
    designation,
    ex_financials,
    listed,
    listing,
    nikkei225,
    on,
    row,
)

ALERT = designation("1001", "alert", "04-27")
SUPERVISION = designation("1001", "supervision", "05-11")
TRANSFER = (action("1001", "share_transfer", "06-29", 2, to="2001", lists="07-01"), listing("2001", "07-01"))
MONDAY = choice("date", date="06-01")


def test_supervision_is_a_watch_item_that_changes_nothing_by_itself():
    desk = nikkei225(SUPERVISION)
    assert desk.find()[0].watch
    assert desk.changes() == []
    assert [option.key for option in desk.resolve().options] == ["remove"]


def test_staff_can_start_its_removal_with_two_weeks_notice():
    outcome = nikkei225(SUPERVISION).resolve(choice("remove", date="06-01"))
    assert listed(outcome.changes) == ["06-01 delete 1001", "06-01 add 1007 1"]
    assert outcome.timing.announce_by == on("05-18")


def test_the_announced_date_survives_a_later_designation():
    removal, key = choice("remove", date="06-01"), nikkei225(SUPERVISION).find()[0].key
    announced = nikkei225(SUPERVISION).resolve(removal)
    desk = nikkei225(designation("1001", "supervision", "05-11", "05-19"), designation("1001", "delisting", "05-19"))
    assert desk.having(*announced.changes).find() == []
    assert desk.resolve(removal, key=key).changes == announced.changes


def test_a_designation_overtakes_a_removal_that_was_not_yet_announced():
    key = nikkei225(SUPERVISION).find()[0].key
    desk = nikkei225(SUPERVISION, designation("1001", "delisting", "05-12")).after()
    assert desk.resolve(key=key) is None
    assert desk.resolve(choice("remove", date="06-01"), key=key) is None


def test_a_lifted_supervision_ends_the_watch():
    desk = nikkei225(designation("1001", "supervision", "05-11", lifted="05-20"))
    assert desk.find() == []
    assert desk.resolve(key=nikkei225(SUPERVISION).find()[0].key) is None


def test_a_stock_designated_before_it_joins_is_raised_for_a_decision():
    joining = banks_high_dividend().resolve(MONDAY, choice("add", stock="8016", factor="1"), key=UNCOVERED)
    desk = banks_high_dividend(designation("8016", "alert", "05-11")).having(*joining.changes)
    assert desk.find()[0].watch
    assert desk.changes(choice("remove", date="06-02")) == ["06-02 delete 8016"]


@pytest.mark.parametrize(
    ("market", "code", "news"),
    [
        (nikkei225, "1007", {"market": "standard"}),
        (banks_high_dividend, "8016", {"topix": False}),
        (banks_high_dividend, "8016", {"tse_sector": "7200"}),
    ],
)
def test_a_stock_that_leaves_the_universe_before_it_joins_is_raised_for_a_decision(market, code, news):
    entry = decided("06-01", "add", code)
    assert [(each.watch, each.codes) for each in market(row(code, "05-11", **news)).having(entry).find()] == [
        (True, (code,))
    ]


def test_a_stock_that_is_back_on_prime_when_it_joins_is_not_raised():
    entry = decided("06-01", "add", "1007")
    desk = nikkei225(row("1007", "03-02", market="standard"), row("1007", "05-11", market="prime"))
    assert desk.having(entry).find() == []


def test_a_deletion_can_be_folded_into_the_coming_review():
    assert nikkei225(designation("1001", "alert", "09-01")).changes(choice("fold")) == [
        "10-01 delete 1001",
        "10-01 add 1011 1",
    ]


def test_a_stock_delisted_before_the_review_leaves_on_time_though_its_replacement_waits():
    outcome = nikkei225(action("1001", "delisting", "09-24")).resolve(choice("fold"))
    assert listed(outcome.changes) == ["09-24 delete 1001", "10-01 add 1011 1"]
    assert outcome.timing.effective_date == on("09-24")


def test_the_review_procedure_takes_the_top_ranks_first_and_then_the_shortest_sector():
    assert nikkei225(ALERT).changes(choice("review_procedure"))[1] == "05-08 add 1011 1"
    leaving = designation("1002", "alert", "04-27")
    assert nikkei225(leaving, values={"top_rank": 7}).changes(choice("review_procedure"))[1] == "05-08 add 1007 1"


def test_staff_can_name_another_replacement_from_the_group():
    assert nikkei225(ALERT).changes(choice("name_replacement", stock="1010"))[1] == "05-08 add 1010 1"


def test_staff_can_rank_on_the_base_date_before_the_latest():
    outcome = nikkei225(designation("1001", "alert", "07-28")).resolve(choice("earlier_base_date"))
    assert "2026-01-30" in str(outcome.changes[1].reason.explanation)


def test_the_index_can_run_short_until_a_set_day():
    assert nikkei225(ALERT).changes(choice("leave_vacant", date="06-01")) == ["05-08 delete 1001", "06-01 add 1007 1"]


def test_a_place_left_vacant_is_watched_until_it_is_filled():
    desk = nikkei225(ALERT).after(choice("leave_vacant"))
    (vacancy,) = desk.find()
    assert vacancy.watch
    assert desk.changes(choice("fill", date="06-01")) == ["06-01 add 1007 1"]
    filled = desk.after(choice("fill", date="06-01"))
    assert filled.find() == []
    assert filled.resolve(choice("fill", date="06-02"), key=vacancy.key) is None


def test_two_vacancies_can_be_filled_in_either_order():
    desk = nikkei225(ALERT, designation("1002", "alert", "05-11"))
    for removal in desk.find():
        desk = desk.after(choice("leave_vacant"), key=removal.key)
    first, second = (event.key for event in desk.find())
    fill = choice("fill", date="06-01")
    assert desk.after(fill, key=first).changes(fill, key=second) == ["06-01 add 1008 0.5"]
    assert desk.after(fill, key=second).changes(fill, key=first) == ["06-01 add 1007 1"]


def test_a_factor_adjusted_after_a_price_swing_needs_five_days_notice():
    outcome = nikkei225(action("1001", "delisting", "06-10")).resolve(choice("set_factor", "1007", factor="0.4"))
    assert (listed(outcome.changes)[1], outcome.timing.announce_by) == ("06-10 add 1007 0.4", on("06-03"))


def test_a_halved_factor_keeps_the_planned_one():
    entry = nikkei225(designation("1002", "alert", "04-27")).resolve(choice("halve", "1008")).changes[1].holding
    assert (entry.factor, entry.planned_factor) == (Decimal("0.3"), Decimal("0.5"))


def test_declining_a_successor_makes_an_ordinary_replacement_on_the_delisting_date():
    assert nikkei225(*TRANSFER).changes(choice("decline_successor")) == ["06-29 delete 1001", "06-29 add 1007 1"]


@pytest.mark.parametrize(
    "desk",
    [
        nikkei225(ALERT),
        nikkei225(action("1001", "split", "04-14", 2)),
        nikkei225(action("1001", "spin_off", "04-14", 1, to="2001", lists="04-16", price=100)),
        bank_top10(action("8001", "delisting", "04-14")),
        banks_high_dividend(action("8001", "delisting", "04-14")),
        ex_financials(action("3001", "delisting", "04-14")),
    ],
)
def test_any_event_can_be_moved_to_another_day(desk):
    outcome = desk.resolve(choice("move_date", date="05-15"), choice("move_date", date="06-01"))
    exits = [change for change in outcome.changes if change.spin_off and change.holding is None]
    dates = {change.date for change in outcome.changes if change not in exits}
    assert {outcome.timing.effective_date, *dates} == {on("06-01")}
    assert all(change.date == on("06-02") for change in exits)


@pytest.mark.parametrize(
    ("facts", "chosen", "cause"),
    [
        ([ALERT], choice("move_date", date="05-05"), "not a business day"),
        ([ALERT], choice("move_date", date="01-30"), "is settled"),
        ([ALERT], Choice("move_date", values={"date": "soon"}), "not a date"),
        ([ALERT], Choice("move_date", values={"date": "9999-12-31"}), "Choose a year"),
        ([ALERT], choice("leave_vacant", date="05-08"), "vacant only from"),
        ([ALERT], choice("name_replacement", stock="1002"), "cannot be the replacement"),
        ([ALERT], choice("name_replacement", stock="1013"), "cannot be the replacement"),
        ([ALERT], choice("set_factor", "1007", factor="0.25"), "multiple of 0.1"),
        ([ALERT], choice("set_factor", "1007", factor="1.1"), "cannot be above 1"),
        ([ALERT], choice("set_factor", "1007", factor="0"), "above zero"),
        ([ALERT], choice("set_factor", "1007", factor="NaN"), "not a number"),
        ([ALERT], choice("set_factor", "1009", factor="0.5"), "does not apply"),
        ([ALERT], choice("decline_successor"), "does not apply"),
        (TRANSFER, choice("move_date", date="06-30"), "cannot join before 2026-07-01"),
        ([action("1001", "split", "04-14", 2)], choice("move_date", date="04-13"), "before the ex-date"),
    ],
)
def test_a_bad_choice_is_refused_with_its_cause(facts, chosen, cause):
    with pytest.raises(Refusal, match=cause):
        nikkei225(*facts).resolve(chosen)


@pytest.mark.parametrize("market", [nikkei225, bank_top10, banks_high_dividend, ex_financials])
def test_an_uncovered_change_starts_empty_and_offers_its_options(market):
    outcome = market().resolve(key=f"{UNCOVERED}:1")
    assert outcome.changes == ()
    assert {"date", "add", "delete"} <= {option.key for option in outcome.options}


def test_an_uncovered_change_is_what_staff_chose():
    chosen = (
        choice("delete", stock="1001"),
        choice("add", stock="1014", factor="0.5"),
        choice("factor", stock="1002", factor="2", capping_ratio="0.9"),
    )
    outcome = nikkei225().resolve(*chosen, MONDAY, key=UNCOVERED)
    assert listed(outcome.changes) == ["06-01 delete 1001", "06-01 add 1014 0.5", "06-01 factor 1002 2"]
    assert (outcome.changes[2].holding.capping_ratio, outcome.timing.notice_days) == (Decimal("0.9"), 5)


@pytest.mark.parametrize(
    ("market", "chosen", "cause"),
    [
        (nikkei225, [MONDAY, choice("add", stock="1007", factor="1")], "without a vacancy"),
        (bank_top10, [MONDAY, choice("add", stock="8011", factor="1")], "without a vacancy"),
        (nikkei225, [choice("delete", stock="1001")], "effective date first"),
        (nikkei225, [MONDAY, choice("delete", stock="1007")], "not a constituent"),
        (nikkei225, [MONDAY, choice("delete", stock="1001"), choice("delete", stock="1001")], "already changed"),
        (nikkei225, [MONDAY, choice("factor", stock="1001", factor="1", capping_ratio="2")], "cannot be above 1"),
        (banks_high_dividend, [MONDAY, choice("factor", stock="8001", factor="1.5")], "cannot be above 1"),
        (ex_financials, [MONDAY, choice("add", stock="3001")], "already a constituent"),
        (ex_financials, [MONDAY, choice("add", stock="9999")], "not listed"),
        (ex_financials, [MONDAY, choice("factor", stock="3001", factor="2")], "does not apply"),
    ],
)
def test_an_uncovered_change_keeps_to_the_index(market, chosen, cause):
    with pytest.raises(Refusal, match=cause):
        market().resolve(*chosen, key=UNCOVERED)
