"""A notice against facts that come late, wrong, corrected and called off."""

from decimal import Decimal
from functools import partial
from importlib import import_module

import pytest
from django.apps import apps

from calculation.events.nikkei import NikkeiEvents
from calculation.levels.spin_offs import temporary_holdings
from calculation.messages import Refusal
from calculation.registry import INDICES
from reviews.announcements.models import Notice
from reviews.committee import agenda
from reviews.committee.outstanding import published_keys, unpublished_corrections
from reviews.committee.services import publishing, starting
from reviews.market.importing.tables import ACTIONS, DESIGNATIONS
from reviews.operations.verification.decisions import decision_faults
from tests.committee.news import News, day
from tests.support.desk import BANKS, CLIMBER, LAGGARD, changes_of, code

NIKKEI, TOP10, DIVIDEND, EX_FINANCIALS = INDICES
STOCK = {NIKKEI: code(3), TOP10: BANKS[0], DIVIDEND: BANKS[0], EX_FINANCIALS: code(3)}
# Where an alert of 2026-03-05 removes it, and where one of the day after does.
REMOVAL = dict.fromkeys((NIKKEI, TOP10), ("2026-03-12", "2026-03-13")) | dict.fromkeys(
    (DIVIDEND, EX_FINANCIALS), ("2026-03-11", "2026-03-12")
)
SPIN_OFF = {"ratio": 1, "price": 200, "new_code": "9001", "new_listing_date": "2026-03-16"}
every_index = pytest.mark.parametrize("index", INDICES)


@pytest.fixture
def news_of(office, travel):
    return partial(News, office, travel)


@pytest.fixture
def nikkei(news_of):
    return news_of(NIKKEI)


def held_from_to(news):
    return [(str(change.date), change.kind.value) for change in news.official.membership.temporary]


@every_index
def test_a_correction_left_alone_stays_open_and_overdue_and_can_still_be_published(news_of, office, index):
    news, (announced, corrected) = news_of(index), REMOVAL[index]
    news.alert(STOCK[index], "2026-03-05")
    news.publish()
    news.fix(DESIGNATIONS, designated_on=day("2026-03-06"))
    news.until("2026-03-06")
    (correction,) = news.open()
    assert (str(correction.due_on), str(correction.effective_date)) == (announced, corrected)

    for morning in (announced, "2026-03-18"):
        news.until(morning)
        (correction,) = news.open()
        assert (str(correction.due_on), correction.is_overdue, changes_of(correction)) == (announced, True, set())
    assert correction.announce_by < correction.due_on
    assert correction in agenda.urgent(office.staff)
    assert unpublished_corrections(INDICES[index]) == [correction]

    news.publish()
    assert correction.revision.outcome.tables[0].rows[0]["date"] == announced
    assert (news.open(), news.unanswered(), unpublished_corrections(INDICES[index])) == ([], [], [])
    assert list(decision_faults()) == []


@every_index
def test_no_new_date_for_what_is_in_effect_raises_anything(news_of, index):
    news = news_of(index)
    news.action(STOCK[index], "delisting", "2026-03-12")
    news.publish()
    news.until("2026-03-17")

    for new_date in ("2026-03-10", "2026-03-13", "2026-04-20"):
        news.fix(ACTIONS, date=day(new_date))
        assert (news.open(), news.unanswered()) == ([], [])


def test_nor_does_one_that_would_have_had_another_replacement(nikkei, office):
    nikkei.action(code(3), "delisting", "2026-03-12")
    nikkei.publish()
    nikkei.until("2026-03-17")
    office.load(designations=[{"code": code(231), "designation": "alert", "designated_on": "2026-04-15"}])

    nikkei.fix(ACTIONS, date=day("2026-04-20"))
    assert nikkei.open() == []


@every_index
def test_a_fact_cancelled_and_entered_again_is_one_matter(news_of, index):
    news, stock = news_of(index), STOCK[index]
    news.action(stock, "delisting", "2026-03-24")
    published = news.publish()
    news.cancel(ACTIONS)
    news.action(stock, "delisting", "2026-03-18")

    assert news.publish().corrects == published
    assert (stock in news.members("2026-03-17"), stock in news.members("2026-03-18")) == (True, False)
    assert news.open() == []

    news.until("2026-03-25")
    news.cancel(ACTIONS)
    news.publish()
    assert stock in news.members("2026-03-26")
    assert list(decision_faults()) == []


@pytest.mark.parametrize("today", ["2026-03-06", "2026-03-25"])
@pytest.mark.parametrize("cancelled_first", [True, False])
def test_a_split_entered_again_is_applied_once(nikkei, today, cancelled_first):
    nikkei.action(code(3), "split", "2026-03-23", ratio=5)
    nikkei.publish()
    nikkei.until(today)
    steps = [
        partial(nikkei.cancel, ACTIONS, date=day("2026-03-23")),
        partial(nikkei.action, code(3), "split", "2026-03-24", ratio=5),
    ]
    for step in steps if cancelled_first else reversed(steps):
        step()

    if today < "2026-03-23":
        nikkei.publish()
        assert nikkei.members("2026-03-23")[code(3)].factor == 1
    assert (nikkei.open(), nikkei.members("2026-04-30")[code(3)].factor) == ([], 5)
    assert {event.key for event in nikkei.unanswered()} <= published_keys(INDICES[NIKKEI])


def test_a_factor_in_effect_is_undone_until_its_postponed_split(nikkei):
    nikkei.action(code(3), "split", "2026-03-23", ratio=5)
    nikkei.publish()
    nikkei.until("2026-03-23")
    nikkei.fix(ACTIONS, date=day("2026-05-20"))
    nikkei.publish()

    assert [nikkei.members(on)[code(3)].factor for on in ("2026-03-24", "2026-05-20")] == [1, 5]
    assert nikkei.open() == []


def test_a_factor_built_on_a_split_that_is_called_off_is_corrected(nikkei):
    nikkei.action(code(3), "split", "2026-03-23", ratio=5)
    nikkei.action(code(3), "split", "2026-03-27", ratio=2)
    nikkei.publish(nikkei.open()[1])
    assert len(nikkei.open()) == 1

    nikkei.cancel(ACTIONS, date=day("2026-03-23"))
    nikkei.publish()
    assert nikkei.members("2026-03-27")[code(3)].factor == 2


def test_a_refill_built_on_a_removal_that_is_called_off_is_corrected(news_of):
    news = news_of(TOP10)
    news.action(BANKS[0], "delisting", "2026-03-18")
    news.action(BANKS[1], "delisting", "2026-03-24")
    news.publish(news.open()[1])
    news.cancel(ACTIONS, code=BANKS[0])
    news.publish()

    assert len(news.members("2026-03-24")) == 9


def test_a_notice_that_gave_way_stays_right_when_the_other_is_called_off(nikkei):
    nikkei.action(code(3), "delisting", "2026-03-18")
    nikkei.action(code(9), "delisting", "2026-03-24")
    nikkei.publish(nikkei.open()[1])
    nikkei.cancel(ACTIONS, code=code(3))

    assert nikkei.open() == []


def test_a_correction_sees_the_open_proposals_before_it(nikkei):
    nikkei.action(code(4), "delisting", "2026-03-24")
    published = nikkei.publish()
    nikkei.fix(ACTIONS, date=day("2026-03-26"))
    nikkei.alert(code(16), "2026-03-05")
    correction, removal = nikkei.open()
    assert correction.corrects == published

    # The notice holds the climber until it is corrected, so the earlier removal takes the next in line.
    assert ("2026-03-26", "add", CLIMBER) in changes_of(correction)
    assert ("2026-03-12", "add", code(226)) in changes_of(removal)
    assert [ruling.matter for ruling in correction.revision.inputs.pending] == [removal.pk]


def test_no_override_dismisses_a_required_correction(nikkei):
    nikkei.action(code(3), "delisting", "2026-03-24")
    nikkei.publish()
    nikkei.fix(ACTIONS, date=day("2026-03-26"))
    correction = nikkei.move(*nikkei.open(), "2026-03-24")
    nikkei.until("2026-03-06")

    assert nikkei.open() == unpublished_corrections(INDICES[NIKKEI]) == [correction]


def test_a_withdrawn_correction_is_owed_until_its_cause_has_gone(nikkei, office):
    nikkei.action(code(3), "delisting", "2026-03-10")
    nikkei.publish()
    nikkei.cancel(ACTIONS)
    (correction,) = nikkei.open()
    for user in (office.staff, office.approver):
        starting.withdraw(user, correction, correction.revision_number, "The removal stands")
    nikkei.until("2026-03-12")
    assert (nikkei.open(), unpublished_corrections(INDICES[NIKKEI])) == ([], [correction])

    nikkei.action(code(3), "delisting", "2026-03-10", announced_on="2026-03-02")
    assert (nikkei.open(), unpublished_corrections(INDICES[NIKKEI])) == ([], [])


def test_undoing_what_is_in_effect_can_be_moved_to_a_later_day(nikkei):
    nikkei.action(code(3), "delisting", "2026-03-10")
    nikkei.publish()
    nikkei.until("2026-03-12")
    nikkei.cancel(ACTIONS)
    correction = nikkei.publish(nikkei.move(*nikkei.open(), "2026-03-19"))
    nikkei.until("2026-03-13")

    assert (str(correction.due_on), str(correction.effective_date)) == ("2026-03-13", "2026-03-19")
    assert (code(3) in nikkei.members("2026-03-18"), code(3) in nikkei.members("2026-03-19")) == (False, True)
    assert nikkei.open() == []


def test_a_review_that_missed_its_correction_is_put_right_going_forward(nikkei, review):
    nikkei.publish(review)
    nikkei.until("2026-03-19")
    nikkei.alert(LAGGARD, "2026-03-19")
    nikkei.publish()
    nikkei.until("2026-04-03")
    assert len(nikkei.members("2026-04-03")) == 226

    assert str(nikkei.publish().due_on) == "2026-04-01"
    assert (len(nikkei.members("2026-04-06")), nikkei.open()) == (225, [])


def test_publishing_first_looks_for_facts_that_no_worker_has_seen(nikkei, office, review):
    office.approve(review)
    office.load(designations=[{"code": LAGGARD, "designation": "alert", "designated_on": "2026-03-05"}])

    with pytest.raises(Refusal, match="has changed"):
        publishing.publish(office.staff, {review: review.revision_number})


@pytest.mark.parametrize("index", [NIKKEI, TOP10])
@pytest.mark.parametrize(
    "new_terms",
    [
        {"ratio": Decimal(2)},
        {"price": Decimal(300)},
        {"date": day("2026-03-13")},
        {"new_listing_date": day("2026-03-18")},
    ],
    ids=lambda terms: next(iter(terms)),
)
def test_each_term_of_a_spin_off_raises_a_correction(news_of, index, new_terms):
    news = news_of(index)
    news.action(STOCK[index], "spin_off", "2026-03-12", **SPIN_OFF)
    published = news.publish()
    assert (news.open(), news.unanswered()) == ([], [])

    news.fix(ACTIONS, **new_terms)
    assert news.publish().corrects == published
    (held,) = temporary_holdings(INDICES[index].levels, news.official)
    entry = news.official.membership.held_temporarily(held.last)["9001"]
    assert (entry.date, entry.holding.factor, entry.spin_off.price) == (held.first, held.quantity, held.action.price)
    assert (len(news.official.membership.temporary), news.open()) == (2, [])


def test_a_spin_offs_exit_follows_a_listing_that_is_put_off_after_the_entry(nikkei):
    nikkei.action(code(3), "spin_off", "2026-03-12", **SPIN_OFF)
    nikkei.publish()
    nikkei.until("2026-03-13")
    nikkei.fix(ACTIONS, new_listing_date=day("2026-03-25"))
    nikkei.publish()

    assert held_from_to(nikkei) == [("2026-03-12", "add"), ("2026-03-26", "delete")]
    assert list(decision_faults()) == []


def test_a_spin_off_that_is_called_off_loses_its_entry_and_exit(nikkei):
    nikkei.action(code(3), "spin_off", "2026-03-12", **SPIN_OFF)
    nikkei.publish()
    nikkei.cancel(ACTIONS)
    nikkei.publish()

    assert (held_from_to(nikkei), nikkei.open()) == ([], [])


def test_a_spun_off_company_is_not_held_before_its_late_notice_says(nikkei):
    nikkei.action(code(3), "spin_off", "2026-03-12", **SPIN_OFF)
    nikkei.until("2026-03-12")
    nikkei.publish(nikkei.move(*nikkei.open(), "2026-03-13"))

    (held,) = temporary_holdings(INDICES[NIKKEI].levels, nikkei.official)
    assert (str(held.first), held_from_to(nikkei)) == ("2026-03-13", [("2026-03-13", "add"), ("2026-03-17", "delete")])
    assert nikkei.open() == []


def test_a_spin_off_that_release_1_0_published_gains_its_changes_and_raises_nothing(nikkei, monkeypatch):
    with monkeypatch.context() as as_in_1_0:
        as_in_1_0.setattr(NikkeiEvents, "_entry_and_exit", lambda *_: ())
        nikkei.action(code(3), "spin_off", "2026-03-12", **SPIN_OFF)
        nikkei.publish()

    import_module("reviews.committee.migrations.0006_spin_off_changes").record_entries_and_exits(apps, None)
    nikkei.until("2026-03-06")
    assert (held_from_to(nikkei), nikkei.open()) == ([("2026-03-12", "add"), ("2026-03-17", "delete")], [])
    assert list(decision_faults()) == []

    nikkei.cancel(ACTIONS)
    notice = Notice.objects.get(publications__proposal=nikkei.publish())
    assert [change["change"] for change in notice.stored_content["en"]["changes"]] == ["cancel_add", "cancel_delete"]
