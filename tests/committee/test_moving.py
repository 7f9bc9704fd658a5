"""Proposals that miss their day, and the back-test against an office that misses none."""

import pytest

from calculation.events.backtest import changes_by_rule, official_until
from calculation.messages import Refusal
from calculation.registry import INDICES
from reviews.committee.models import Proposal
from reviews.committee.services import approving
from reviews.core import clock
from reviews.market.known import load_calendar
from tests.committee.news import News, day
from tests.support.desk import BANKS, BASE_DATE, CLIMBER, STOCKS, changes_of, code, price_row

NIKKEI, TOP10, DIVIDEND, EX_FINANCIALS = INDICES
STOCK = {NIKKEI: code(3), TOP10: BANKS[0], DIVIDEND: BANKS[0], EX_FINANCIALS: code(3)}


@pytest.mark.parametrize("index", INDICES)
def test_a_removal_left_past_the_stocks_delisting_can_be_moved_and_has_no_twin(office, travel, index):
    news, stock = News(office, travel, index), STOCK[index]
    news.tell(
        designations=[{"code": stock, "designation": "delisting", "designated_on": "2026-03-05"}],
        actions=[{"code": stock, "action": "delisting", "date": "2026-04-06"}],
    )
    news.until("2026-04-08")
    (removal,) = news.open()

    news.move(removal, "2026-04-10")
    news.until("2026-04-13")
    assert news.open() == [removal]
    news.publish(news.move(removal, "2026-04-15"))

    assert ("2026-04-15", "delete", stock) in changes_of(removal)
    assert (news.open(), news.unanswered()) == ([], [])
    assert Proposal.objects.filter(index=index, kind="event").count() == 1
    assert index != EX_FINANCIALS or str(removal.title) == "Constituent changes of 2026-04-15"


def test_a_moved_removal_does_not_wait_past_a_delisting_that_is_still_to_come(office, travel):
    news = News(office, travel, TOP10)
    news.alert(BANKS[0], "2026-03-05")
    published = news.publish(news.move(*news.open(), "2026-04-20"))
    news.action(BANKS[0], "delisting", "2026-04-06")

    correction = news.publish()
    assert (correction.corrects, changes_of(correction)) == (published, {("2026-04-06", "delete", BANKS[0])})


@pytest.mark.parametrize(
    ("index", "base_date", "missed", "moved"),
    [
        (NIKKEI, "2026-01-30", "2026-04-02", "2026-04-16"),
        (TOP10, "2026-10-30", "2026-12-01", "2026-12-15"),
        (DIVIDEND, "2026-06-30", "2026-08-03", "2026-08-10"),
    ],
)
def test_any_review_can_be_moved_and_its_title_follows(office, travel, index, base_date, missed, moved):
    news = News(office, travel, index)
    travel(f"{missed}T10:00")
    office.load(prices=[price_row(base_date, rank) for rank in range(1, STOCKS + 1)])
    review = office.calculated_review(index, day(base_date))
    with pytest.raises(Refusal, match="after the base date"):
        news.move(review, "2027-12-01")

    news.publish(news.move(review, moved))

    assert str(review.title) == f"Periodic review effective {moved}"
    assert {on for on, *_ in changes_of(review)} == {moved}
    assert (news.open(), Proposal.objects.filter(index=index, key=base_date).count()) == ([], 1)


def test_an_overdue_replacement_reserves_no_stock_and_leaves_no_vacancy(office, travel):
    news = News(office, travel, NIKKEI)
    news.alert(code(4), "2026-03-05")
    news.until("2026-03-13")
    news.alert(code(16), "2026-03-13")
    overdue, timely = news.open()
    assert ("2026-03-23", "add", CLIMBER) in changes_of(timely)

    news.publish(timely)
    news.publish(news.move(overdue, "2026-03-17"))
    assert ("2026-03-17", "add", code(226)) in changes_of(overdue)
    assert (len(news.members("2026-03-23")), news.open()) == (225, [])


def test_a_review_past_its_last_day_to_publish_reserves_a_stock_only_with_an_exception(office, travel, review):
    news = News(office, travel, NIKKEI)
    news.until("2026-03-26")
    news.alert(code(4), "2026-03-26")
    removal = office.event(NIKKEI)
    assert ("2026-04-02", "add", CLIMBER) in changes_of(removal)

    approving.request_exception(office.staff, review, 1, day("2026-03-27"), "The committee met late")
    approving.consent_to_exception(office.approver, review, 1, day("2026-03-27"))
    office.scan(NIKKEI)
    assert ("2026-04-02", "add", code(226)) in changes_of(removal)


def test_a_change_that_staff_started_can_be_moved_too(office, travel):
    news = News(office, travel, TOP10)
    news.tell(designations=[{"code": BANKS[0], "designation": "supervision", "designated_on": "2026-03-05"}])
    removal = office.choose(office.event(TOP10), "remove", date="2026-03-24")

    assert changes_of(news.move(removal, "2026-03-26")) == {("2026-03-26", "delete", BANKS[0])}


def publish_on_the_last_days(news, facts, last):
    """Be an office that learns each fact on its day, and publishes each proposal on the last permitted one."""
    facts = dict(facts)
    while True:
        deadlines = Proposal.objects.with_deadline().filter(index=news.index).exclude(state="due")
        proposal = deadlines.first()
        on = min([*facts, last, *([str(proposal.announce_by)] if proposal else [])])
        news.travel(f"{max(on, str(clock.today()))}T10:00")
        if on in facts:
            news.tell(**facts.pop(on))
        elif on == last:
            return
        else:
            news.publish(proposal)


def alert(stock, on):
    return on, {"designations": [{"code": stock, "designation": "alert", "designated_on": on}]}


def action(stock, kind, on, announced_on, **terms):
    return announced_on, {
        "actions": [{"code": stock, "action": kind, "date": on, "announced_on": announced_on, **terms}]
    }


@pytest.mark.parametrize(
    ("index", "base_date", "last", "facts"),
    [
        (NIKKEI, "2026-01-30", "2026-04-10", [action(code(4), "delisting", "2026-03-27", "2026-03-06")]),
        (NIKKEI, "2026-01-30", "2026-04-10", [alert(code(4), "2026-03-19"), alert(code(16), "2026-03-25")]),
        (NIKKEI, "2026-01-30", "2026-04-10", [action(CLIMBER, "split", "2026-03-30", "2026-03-06", ratio=3)]),
        (TOP10, "2026-10-30", "2026-12-10", [alert(BANKS[0], "2026-11-04"), alert(BANKS[1], "2026-11-20")]),
        (DIVIDEND, "2026-06-30", "2026-08-10", [alert(BANKS[0], "2026-07-06")]),
    ],
    ids=["known-early", "after-the-notice", "late-split", "on-the-reviews-day", "no-refill"],
)
def test_the_back_test_equals_an_office_that_publishes_on_the_last_days(office, travel, index, base_date, last, facts):
    news, calendar = News(office, travel, index), load_calendar()
    travel(f"{max(base_date, '2026-03-05')}T18:00")
    office.load(prices=[price_row(base_date, rank) for rank in range(1, STOCKS + 1)])
    office.calculated_review(index, day(base_date))
    publish_on_the_last_days(news, facts, last)

    start = official_until(news.official, BASE_DATE)
    by_rule = start.with_changes(changes_by_rule(INDICES[index], start, BASE_DATE, day(last)))
    days = calendar.business_days(day(base_date), day(last))
    assert [on for on in days if by_rule.holdings(on) != news.official.holdings(on)] == []
