"""A small demo, seeded once for all these tests."""

from datetime import date, time
from decimal import Decimal
from itertools import pairwise

import pytest
from django.contrib.auth.models import AnonymousUser
from django.core.management import call_command
from django.db import transaction
from django.test import override_settings

from calculation.messages import Refusal
from calculation.registry import INDICES
from reviews.announcements.models import Notice
from reviews.committee.agenda import waiting_for
from reviews.committee.models import NoticeException, Proposal
from reviews.committee.services import advising
from reviews.committee.tally import Tally
from reviews.core import clock, jobs
from reviews.core.models import Job
from reviews.core.roles import Role
from reviews.demo import feeding, folder, seeding, tasks
from reviews.demo.accounts import account_of
from reviews.demo.generator import cast
from reviews.demo.generator.dates import CALENDAR, EVE, LAST_DAY, TODAY
from reviews.demo.generator.size import SMALL
from reviews.demo.models import MarketFeed
from reviews.demo.office import Office
from reviews.demo.stops import morning_of, next_stop
from reviews.indices.models import Decision, RuleEdition
from reviews.indices.situations import official_situation
from reviews.levels import published
from reviews.levels.closing import close_all
from reviews.levels.models import Hold, Misstatement
from reviews.market.known import load_facts
from reviews.meetings.models import Meeting

pytestmark = pytest.mark.django_db


@pytest.fixture(scope="module")
def seeded(django_db_setup, django_db_blocker, tmp_path_factory):
    clock_file = tmp_path_factory.mktemp("demo") / "demo-clock"
    clock_file.touch()
    with override_settings(DEMO=True, DEMO_CLOCK_FILE=clock_file), django_db_blocker.unblock(), transaction.atomic():
        seeding.seed(SMALL)
        yield
        transaction.set_rollback(True)


@pytest.fixture(autouse=True)
def _today(seeded):
    folder.resume_clock()


@pytest.mark.parametrize("index", INDICES.values(), ids=INDICES)
def test_every_index_has_notices_a_live_event_and_closes_up_to_yesterday(index):
    assert Notice.objects.filter(index=index.slug).exists()
    assert Proposal.objects.with_deadline().filter(index=index.slug, kind=Proposal.Kind.EVENT).exists()
    assert published.last_closed(index) == EVE


def test_nothing_is_held_blocked_late_or_corrected():
    assert not Hold.objects.exists()
    assert not NoticeException.objects.exists()
    assert not Proposal.objects.filter(state=Proposal.State.BLOCKED).exists()
    assert not Proposal.objects.exclude(corrects=None).exists()
    assert Proposal.objects.with_deadline()[0].announce_by > clock.today() == TODAY


def test_each_days_notices_go_out_from_four_in_the_afternoon():
    times = [moment.astimezone(clock.TOKYO).time() for moment in Notice.objects.values_list("published_at", flat=True)]
    assert time(16) <= min(times) < time(16, 1)


def test_each_index_with_a_review_has_published_one():
    reviewed = Notice.objects.filter(kind=Notice.Kind.REVIEW).values_list("index", flat=True)
    assert set(reviewed) == {slug for slug, index in INDICES.items() if index.reviews}


def test_the_live_review_raises_the_factor_that_the_last_one_halved(market):
    review = waiting_for(account_of(Role.STAFF)).get(kind=Proposal.Kind.REVIEW)
    (step,) = (each for each in review.current_revision.outcome.changes if each.code == market.code(cast.CLIMBER))
    assert (step.previous.factor, step.holding.factor) == (Decimal("0.3"), Decimal("0.5"))


def test_something_waits_for_the_approver():
    assert waiting_for(account_of(Role.APPROVER)).count() == 1


@pytest.mark.parametrize("visitor_is_recused", [False, True])
def test_the_other_members_leave_the_quorum_for_the_visitor_to_complete(visitor_is_recused):
    visitor, review = account_of(Role.COMMITTEE), waiting_for(account_of(Role.STAFF)).get(kind=Proposal.Kind.REVIEW)
    assert review in [item.proposal for item in Meeting.objects.get(state=Meeting.State.CALLED).agenda]
    Office().check(review)
    tally = Tally(review)
    assert (review.state, len(tally.opinions), tally.quorum, len(tally.members_not_heard)) == ("in_committee", 2, 3, 3)

    if visitor_is_recused:
        advising.declare_conflict(visitor, review, "I hold one of these stocks")
    else:
        advising.record_opinion(visitor, review, review.revision_number, "support")

    assert (review.state, len(Tally(review).opinions)) == ("checked", 3)


def test_the_bar_says_that_the_market_is_made_up(client):
    assert "are made up" in client.get("/announcements/").text


def test_a_visitor_is_never_stopped_at_an_embargoed_deadline():
    clock.move_to(morning_of(date(2026, 9, 14)))
    assert next_stop(account_of(Role.STAFF)).date() == date(2026, 9, 15)
    assert next_stop(AnonymousUser()).date() == next_stop(account_of(Role.ANALYST)).date() == date(2026, 10, 1)


def test_advancing_brings_the_days_passed_and_their_closes(client):
    client.post("/demo/advance/", {"today": TODAY.isoformat()})
    jobs.run_queued()
    assert (clock.today(), load_facts().prices.last_day) == (date(2026, 9, 14), date(2026, 9, 11))
    assert {published.last_closed(index) for index in INDICES.values()} == {date(2026, 9, 11)}
    assert not Hold.objects.exists()


def test_the_office_adopts_the_edition_of_october_2026_before_the_april_review():
    assert [edition.values for edition in RuleEdition.objects.all()] == [{"quorum": 3}]
    tasks.advance(jobs.enqueue(tasks.catch_up), morning_of(date(2027, 2, 1)).isoformat())
    index = INDICES["nikkei225"]
    outcome = index.reviews.review(official_situation(index), date(2027, 1, 29))
    assert [len(table.rows) for table in outcome.tables if table.key == "sectors"] == [7]
    assert not any(caution.key.startswith("later_edition") for caution in outcome.cautions)


def test_the_story_runs_to_its_end_and_no_close_is_held(market):
    sittings = (TODAY, date(2026, 10, 1), date(2026, 11, 10), date(2027, 3, 5), LAST_DAY, CALENDAR.next(LAST_DAY))
    for day, next_sitting in pairwise(sittings):
        seeding.act_out(day, next_sitting, MarketFeed.objects.get(), market)
        close_all()
    clock.move_to(morning_of(sittings[-1]))
    feeding.deliver(MarketFeed.objects.get(), market)
    close_all()
    assert [str(hold.cause) for hold in Hold.objects.all()] == []
    assert {published.last_closed(index) for index in INDICES.values()} == {LAST_DAY}
    assert not Misstatement.objects.exists()


def test_a_day_that_passes_by_itself_is_delivered_once():
    clock.move_to(morning_of(date(2026, 9, 11)))
    tasks.feed_daily()
    jobs.run(Job.objects.get(subject__startswith="demo:").pk)
    tasks.feed_daily()
    assert load_facts().prices.last_day == TODAY
    assert Job.objects.filter(subject__startswith="demo:").count() == 1


def test_every_decision_of_the_story_replays(capsys):
    call_command("verify")
    assert f"Decisions: {Decision.objects.count()}." in capsys.readouterr().out


def test_a_restart_takes_the_story_up_where_it_was_left():
    clock.move_to(morning_of(date(2027, 1, 20)))
    folder.resume_clock()
    assert clock.today() == TODAY


def test_the_clock_stops_where_the_market_ends():
    clock.move_to(morning_of(LAST_DAY))
    with pytest.raises(Refusal, match="ends on 2027-04-30"):
        next_stop(AnonymousUser())
