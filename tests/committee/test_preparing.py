from datetime import date
from decimal import Decimal

import pytest

from calculation.choices import Choice
from calculation.messages import Refusal
from calculation.registry import INDICES
from reviews.committee import computing, tasks
from reviews.committee.models import Proposal
from reviews.committee.services import preparing, starting
from reviews.core import jobs
from reviews.core.encoding import digest
from reviews.core.models import Job
from tests.support.desk import BASE_DATE, CLIMBER, LAGGARD, changes_of, code, price_row

NIKKEI = INDICES["nikkei225"]


def test_a_job_calculates_the_review_and_running_it_twice_makes_one_revision(office):
    proposal = starting.open_review(office.staff, NIKKEI, BASE_DATE)
    job = preparing.calculate(office.staff, proposal, 0)

    jobs.run(job.pk)
    tasks.calculate(job, **job.arguments)

    assert Job.objects.get(pk=job.pk).state == Job.State.DONE
    assert changes_of(proposal) == {("2026-04-01", "add", CLIMBER), ("2026-04-01", "delete", LAGGARD)}
    assert (proposal.state, proposal.revision_number, proposal.announce_by) == ("calculated", 1, date(2026, 3, 17))
    assert starting.open_review(office.staff, NIKKEI, BASE_DATE) == proposal


def test_a_review_is_refused_on_a_wrong_date_before_the_takeover_and_to_anyone_but_staff(office):
    with pytest.raises(Refusal, match="2026-01-30, 2026-07-31"):
        starting.open_review(office.staff, NIKKEI, date(2026, 1, 31))
    with pytest.raises(Refusal, match="already reach 2026-01-30"):
        starting.open_review(office.staff, NIKKEI, date(2025, 7, 31))
    with pytest.raises(Refusal, match="role"):
        starting.open_review(office.approver, NIKKEI, BASE_DATE)
    assert not Proposal.objects.exists()


def test_a_choice_makes_a_revision_and_can_be_taken_back(office, review):
    def entry():
        return next(change.holding for change in review.revision.outcome.changes if change.code == CLIMBER)

    office.choose(review, "halve", CLIMBER)
    assert (entry().factor, entry().planned_factor, review.revision_number) == (Decimal("0.4"), Decimal("0.7"), 2)

    preparing.undo_choice(office.staff, review, 2, digest(review.choices[0]))
    assert (entry().factor, entry().planned_factor, review.choices) == (Decimal("0.7"), None, ())


def test_a_choice_without_a_reason_or_against_the_rules_changes_nothing(office, review):
    with pytest.raises(Refusal, match="Give a reason"):
        preparing.choose(office.staff, review, 1, Choice("halve", CLIMBER, note="  "))
    with pytest.raises(Refusal, match="not open"):
        office.choose(review, "halve", LAGGARD)
    with pytest.raises(Refusal, match=code(1)):
        office.choose(review, "replace", CLIMBER, stock=code(1))
    assert review.revisions.count() == 1


def test_missing_data_blocks_the_review_by_name_until_it_arrives(office):
    office.load(
        securities=[{"date": "2020-01-06", "code": "9999", "market": "prime", "nikkei_industry": "Gas"}],
        history=[
            {"index": "nikkei225", "date": "2026-02-02", "code": "9999", "change": "add", "factor": 1},
            {"index": "nikkei225", "date": "2026-02-02", "code": code(6), "change": "delete"},
        ],
        prices=[price_row("2026-07-31", rank) for rank in range(1, 471)],
    )
    july = office.calculated_review(base_date=date(2026, 7, 31))
    assert july.state == "blocked"
    assert "9999" in str(july.obstacle)

    office.learn("nikkei225", prices=[price_row("2026-07-31", 6) | {"code": "9999"}])
    july.refresh_from_db()
    assert (july.state, july.obstacle) == ("calculated", None)


def test_an_old_revision_replays_on_what_was_known_then(office, review):
    first = review.revision
    office.learn("nikkei225", designations=[{"code": CLIMBER, "designation": "alert", "designated_on": "2026-01-05"}])

    assert ("2026-04-01", "add", CLIMBER) not in changes_of(review)
    assert computing.replay(first) == first.outcome


def test_a_withdrawn_proposal_stays_so_until_staff_reopen_it(office, review):
    starting.withdraw(office.staff, review, 1, "Started too soon")
    starting.confirm_withdrawal(office.approver, review, 1)
    office.scan("nikkei225")
    assert [each.state for each in Proposal.objects.all()] == ["withdrawn"]

    starting.reopen(office.staff, review, 1, "Now is the time")
    jobs.run(Job.objects.get(subject=f"proposal:{review.pk}").pk)
    review.refresh_from_db()
    assert (review.state, review.revision_number) == ("calculated", 2)
