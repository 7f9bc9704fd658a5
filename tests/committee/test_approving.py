import pytest

from calculation.messages import Refusal
from reviews.committee import agenda
from reviews.committee.checklist import unchecked_items
from reviews.committee.models import Approval
from reviews.committee.services import advising, approving, checking
from reviews.core import audit
from reviews.core.models import User
from tests.support.desk import CLIMBER, code, price_row


def account(name, *roles, **fields):
    user = User.objects.create(username=name, **fields)
    user.set_roles(roles)
    return user


def test_each_step_waits_for_the_one_before_and_is_logged(office, review):
    first, *others = unchecked_items(review.revision)
    checking.check(office.staff, review, 1, [first])
    assert agenda.people_awaited(review) == [office.staff]
    with pytest.raises(Refusal, match="not finished checking"):
        approving.approve(office.approver, review, 1)

    checking.check(office.staff, review, 1, others)
    assert agenda.people_awaited(review) == [office.member]
    with pytest.raises(Refusal, match="committee has not given"):
        approving.approve(office.approver, review, 1)

    advising.record_opinion(office.member, review, 1, "support")
    assert agenda.people_awaited(review) == [office.approver]
    approving.approve(office.approver, review, 1)

    steps = [entry.action.removeprefix("proposal.") for entry in audit.entries_about(review)]
    assert steps == ["opened", "revised", "checked", "checked", "opinion", "approved"]


def test_whoever_prepared_or_checked_cannot_approve_even_a_superuser(office, review):
    preparer = office.staff
    preparer.set_roles(["staff", "approver"])
    office.staff = checker = account("checker", "staff", "approver", is_superuser=True)
    office.make_ready(review)

    with pytest.raises(Refusal, match="You prepared"):
        approving.approve(preparer, review, 1)
    with pytest.raises(Refusal, match="You checked"):
        approving.approve(checker, review, 1)
    with pytest.raises(Refusal, match="role"):
        approving.approve(account("root", is_superuser=True), review, 1)
    assert agenda.people_awaited(review) == [office.approver]
    assert not Approval.objects.exists()


def test_a_double_click_approves_once(office, review):
    office.approve(review)
    with pytest.raises(Refusal, match="already approved"):
        approving.approve(office.approver, review, 1)
    assert Approval.objects.count() == 1


def test_an_edit_cancels_the_approval_and_a_stale_page_cannot_approve_the_new_revision(office, review):
    office.choose(office.approve(review), "halve", CLIMBER)
    assert review.state == "calculated"
    assert Approval.objects.get().cancelled_at

    office.make_ready(review)
    with pytest.raises(Refusal, match="now at revision 2"):
        approving.approve(office.approver, review, 1)
    assert review.state == "checked"


def test_newer_data_cancels_the_approval_only_if_it_changes_the_result(office, review):
    office.approve(review)
    office.learn("nikkei225", prices=[price_row("2026-02-02", 1)])
    review.refresh_from_db()
    assert (review.state, review.revision_number) == ("approved", 1)

    office.learn("nikkei225", prices=[price_row("2026-01-30", 10) | {"high": 4000, "close": 4000}])
    review.refresh_from_db()
    assert (review.state, review.revision_number) == ("calculated", 2)
    assert "newer data" in str(review.revision.cause)


def test_an_approval_notices_an_import_that_no_worker_has_looked_at(office, review):
    office.make_ready(review)
    office.load(designations=[{"code": CLIMBER, "designation": "alert", "designated_on": "2026-01-05"}])

    with pytest.raises(Refusal, match="has changed since"):
        approving.approve(office.approver, review, 1)
    assert review.state == "calculated"


def test_sending_back_needs_a_reason_and_fresh_checks(office, review):
    office.approve(review)
    with pytest.raises(Refusal, match="Give a reason"):
        approving.send_back(office.approver, review, 1, "")

    approving.send_back(office.approver, review, 1, f"Look at {code(11)} again")

    assert (review.state, review.revision.checks.count()) == ("calculated", 0)
    assert office.approve(review).state == "approved"


def test_an_objection_needs_a_comment_and_an_answer(office, review):
    office.check(review)
    with pytest.raises(Refusal, match="Give a reason"):
        advising.record_opinion(office.member, review, 1, "objection")
    advising.record_opinion(office.member, review, 1, "objection", "Too young a listing")

    with pytest.raises(Refusal, match="objects"):
        approving.approve(office.approver, review, 1)
    approving.approve(office.approver, review, 1, "The rule sets no minimum age")
    assert review.state == "approved"


def test_a_conflict_recuses_the_member_and_cancels_an_approval_that_rested_on_them(office, review):
    other = account("second member", "committee")
    office.approve(review)

    advising.declare_conflict(office.member, review, "I advise this company")

    assert review.state == "in_committee"
    assert agenda.people_awaited(review) == [other]
    with pytest.raises(Refusal, match="recuses"):
        advising.record_opinion(office.member, review, 1, "support")


def test_with_every_member_recused_the_approver_must_say_who_was_consulted(office, review):
    advising.declare_conflict(office.member, review, "I hold the stock")
    office.check(review)

    with pytest.raises(Refusal, match="who was consulted"):
        approving.approve(office.approver, review, 1)
    approving.approve(office.approver, review, 1, "An outside adviser")
    assert review.state == "approved"
