from calculation.corrections import Published, correct, differences
from calculation.messages import verbatim
from calculation.outcome import Outcome
from calculation.timing import Timing
from tests.calculation.events.markets import listed
from tests.calculation.levels.made_up import NIKKEI, change, march, situation

START = situation(NIKKEI, {"1111": 1, "2222": 1}, {"1111": [100]})
TITLE = verbatim("Swap")


def swap(day, entrant="3333", factor=1):
    return change(march(day), "2222", "delete"), change(march(day), entrant, "add", factor)


def corrected(published, now_due, *, open_from):
    """`now_due` is what the rule gives on the corrected facts, with ten days' notice, or `None`."""
    revised = now_due and Outcome(TITLE, Timing.with_notice(START.calendar, now_due[0].date, 10), now_due)
    return correct(START, TITLE, Published(published, march(open_from)), revised)


def voided(outcome):
    return [row["code"] for table in outcome.tables if table.key == "voided" for row in table.rows]


def test_changes_still_to_come_are_restated_whole_under_the_rules_notice():
    outcome = corrected(swap(30), swap(30, "4444"), open_from=5)
    assert listed(outcome.changes) == ["03-30 delete 2222", "03-30 add 4444 1"]
    assert (str(outcome.title), voided(outcome), outcome.timing.notice_days) == ("Correction: Swap", ["3333"], 10)


def test_calling_a_change_off_needs_only_a_days_notice():
    outcome = corrected(swap(30), None, open_from=5)
    assert (outcome.changes, voided(outcome), outcome.timing.announce_by) == ((), ["2222", "3333"], march(27))


def test_what_has_taken_effect_is_undone_going_forward():
    outcome = corrected(swap(4), None, open_from=10)
    assert listed(outcome.changes) == ["03-10 add 2222 1", "03-10 delete 3333"]
    assert (voided(outcome), outcome.timing.announce_by) == ([], march(9))


def test_a_wrong_factor_in_force_is_mended_without_adding_the_stock_again():
    assert listed(corrected(swap(4), swap(4, factor=0.5), open_from=10).changes) == ["03-10 factor 3333 0.5"]


def test_a_change_that_should_already_be_in_force_comes_on_the_first_open_day():
    outcome = corrected(swap(30), swap(4), open_from=10)
    assert (listed(outcome.changes), outcome.timing.effective_date) == (listed(swap(10)), march(10))


def test_a_change_that_came_too_early_is_undone_until_its_day():
    outcome = corrected(swap(4), swap(30), open_from=10)
    assert listed(outcome.changes) == ["03-10 add 2222 1", "03-10 delete 3333", *listed(swap(30))]


def test_a_decision_that_was_right_leaves_nothing_to_correct():
    for open_from in (3, 4, 10):
        outcome = corrected(swap(4), swap(4), open_from=open_from)
        assert differences(Published(swap(4), march(open_from)), outcome.changes) == set()
