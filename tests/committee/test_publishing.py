from datetime import date, datetime

import pytest

from calculation.messages import Refusal
from calculation.registry import INDICES
from reviews.announcements.models import Notice
from reviews.committee import releasing
from reviews.committee.forms.steps import PublishForm
from reviews.committee.forms.together import PublishTogetherForm
from reviews.committee.services import approving, publishing
from reviews.core.clock import TOKYO
from reviews.indices.situations import official_situation
from tests.support.desk import BANKS, CLIMBER, LAGGARD, code, price_row


def members(day, index="nikkei225"):
    return official_situation(INDICES[index]).holdings(date.fromisoformat(day))


def offers_now(form):
    return 'value="now"' in str(form["when"])


def at(moment):
    return datetime.fromisoformat(moment).replace(tzinfo=TOKYO)


def test_a_published_review_takes_effect_on_its_date_and_cannot_be_published_twice(office, review, travel):
    office.approve(review)
    assert CLIMBER not in members("2026-04-01")
    travel("2026-03-17T23:59")

    publishing.publish(office.staff, {review: 1})
    with pytest.raises(Refusal, match="already published"):
        publishing.publish(office.staff, {review: 1})

    assert Notice.objects.count() == 1
    assert members("2026-03-31").keys() ^ members("2026-04-01").keys() == {CLIMBER, LAGGARD}
    travel("2026-04-01T00:01")
    office.scan("nikkei225")
    review.refresh_from_db()
    assert review.state == "effective"


def test_late_publication_is_refused_with_the_last_permitted_date(office, review, travel):
    office.approve(review)
    with pytest.raises(Refusal, match="last permitted date was 2026-03-17"):
        publishing.schedule_release(office.staff, {review: 1}, at("2026-03-18T00:00"))
    travel("2026-03-18T00:01")
    with pytest.raises(Refusal, match="last permitted date was 2026-03-17"):
        publishing.publish(office.staff, {review: 1})
    assert (review.state, Notice.objects.count()) == ("approved", 0)


def test_an_exception_needs_an_approvers_consent_and_holds_for_its_day_alone(office, review, travel):
    office.approve(review)
    with pytest.raises(Refusal, match="Move the effective date"):
        approving.request_exception(office.staff, review, 1, date(2026, 4, 1), "No notice at all")
    approving.request_exception(office.staff, review, 1, date(2026, 3, 19), "The exchange was closed")
    travel("2026-03-19T09:00")
    with pytest.raises(Refusal, match="Too late"):
        publishing.publish(office.staff, {review: 1})

    approving.consent_to_exception(office.approver, review, 1, date(2026, 3, 19))
    with pytest.raises(Refusal, match="Too late"):
        publishing.schedule_release(office.staff, {review: 1}, at("2026-03-23T09:00"))
    publishing.publish(office.staff, {review: 1})
    assert review.state == "published"


def test_a_scheduled_release_goes_out_once_and_not_before_its_time(office, review, travel):
    publishing.schedule_release(office.staff, {office.approve(review): 1}, at("2026-03-10T16:00"))
    travel("2026-03-10T15:59")
    assert not releasing.release_due()

    travel("2026-03-12T08:00")
    assert releasing.release_due()
    assert not releasing.release_due()
    assert Notice.objects.count() == 1


def test_a_release_that_runs_past_the_notice_period_is_held_for_staff(office, review, travel):
    publishing.schedule_release(office.staff, {office.approve(review): 1}, at("2026-03-17T16:00"))
    travel("2026-03-18T08:00")

    assert not releasing.release_due()

    review.refresh_from_db()
    assert (review.state, review.release_at, Notice.objects.count()) == ("approved", None, 0)
    assert "2026-03-17" in str(review.obstacle)


def test_data_that_changes_the_result_stops_a_scheduled_release(office, review, travel):
    publishing.schedule_release(office.staff, {office.approve(review): 1}, at("2026-03-10T16:00"))
    office.load(designations=[{"code": CLIMBER, "designation": "alert", "designated_on": "2026-01-05"}])
    travel("2026-03-10T16:00")

    assert not releasing.release_due()
    review.refresh_from_db()
    assert (review.state, review.release_at) == ("calculated", None)


def test_the_high_dividend_review_comes_out_on_exactly_the_fifth_business_day_before(office, travel):
    travel("2026-07-23T10:00")
    office.load(
        prices=[price_row("2026-06-30", rank) for rank in range(1, 471)],
        dividends=[{"code": bank, "record_date": "2026-03-31", "total": int(bank) * 10**7} for bank in BANKS],
    )
    review = office.approve(office.calculated_review("banks-high-dividend", date(2026, 6, 30)))

    with pytest.raises(Refusal, match=r"Too early.*2026-07-24"):
        publishing.publish(office.staff, {review: 1})
    assert not offers_now(PublishForm(review))
    travel("2026-07-24T10:00")
    assert offers_now(PublishForm(review))
    publishing.publish(office.staff, {review: 1})
    assert len(members("2026-07-31", "banks-high-dividend")) == 15


def test_a_replacement_can_share_the_reviews_notice(office, review):
    office.learn("nikkei225", actions=[{"code": code(3), "action": "delisting", "date": "2026-04-01"}])
    replacement = office.approve(office.event("nikkei225"))
    office.approve(review)

    publishing.publish(office.staff, {review: review.revision_number, replacement: replacement.revision_number})
    office.scan("nikkei225")

    assert review.publication.notice == replacement.publication.notice
    assert len(members("2026-04-01")) == 225
    assert not review.corrections.exists()
    assert not replacement.corrections.exists()


def test_a_proposal_cannot_go_out_ahead_of_one_that_it_builds_on(office, review):
    office.learn("nikkei225", actions=[{"code": CLIMBER, "action": "split", "date": "2026-04-14", "ratio": 2}])

    with pytest.raises(Refusal, match="builds on another proposal"):
        office.publish(office.event("nikkei225"))
    assert CLIMBER not in members("2026-04-14")


def test_now_is_offered_only_with_the_proposal_that_it_builds_on(office, review):
    office.learn("nikkei225", actions=[{"code": CLIMBER, "action": "split", "date": "2026-04-14", "ratio": 2}])
    split = office.approve(office.event("nikkei225"))
    for form in (PublishForm(split), PublishTogetherForm([split])):
        assert not offers_now(form)
        assert "builds on another proposal" in str(form)

    office.approve(review)
    offered = PublishForm(split)
    assert offers_now(offered)
    assert PublishForm(review)["together_with"].value() == []

    ticked = offered["together_with"].value()
    sent = PublishForm(
        split, {"revision": split.revision_number, "when": "now", "during_trading": "on", "together_with": ticked}
    )
    assert sent.is_valid(), sent.errors
    publishing.publish(office.staff, sent.seen_together)
    assert Notice.objects.get().publications.count() == 2
