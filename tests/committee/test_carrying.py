"""What a new revision keeps, row by row of the table in docs/controls.md."""

from datetime import date, datetime

import pytest

from calculation.messages import Refusal
from reviews.committee.checklist import unchecked_items
from reviews.committee.models import Approval, Opinion
from reviews.committee.revising import recalculate
from reviews.committee.services import approving, publishing
from reviews.core import audit
from reviews.core.clock import TOKYO
from reviews.core.roles import Role
from reviews.operations.verification.decisions import decision_faults
from tests.operations.archives import run
from tests.support.desk import CLIMBER, code
from tests.support.triggers import triggers_lifted


@pytest.fixture
def approved(office, review):
    return office.approve(review)


def calculate_again(office, proposal):
    recalculate(proposal.pk, office.staff)
    proposal.refresh_from_db()


def sign_offs(proposal):
    """What is left to check, and how many opinions and approvals stand."""
    proposal.refresh_from_db()
    revision = proposal.revision
    return unchecked_items(revision), revision.opinions.count(), revision.approvals.filter(cancelled_at=None).count()


def test_the_same_changes_and_notice_keep_everything_and_verify(office, approved, client, cast, tmp_path):
    late = date(2026, 3, 25)
    approving.request_exception(office.staff, approved, 1, late, "The board meets late")
    approving.consent_to_exception(office.approver, approved, 1, late)
    publishing.schedule_release(office.staff, {approved: 1}, datetime(2026, 3, 25, 16, tzinfo=TOKYO))
    calculate_again(office, approved)
    calculate_again(office, approved)

    assert (approved.revision_number, approved.state, sign_offs(approved)) == (3, "approved", ([], 1, 1))
    assert (approved.release_at.day, approved.revision.exceptions.get().consented_by) == (25, office.approver)
    said = audit.entries_about(approved).filter(action="proposal.approval_carried").last().message
    assert str(said).startswith("The approval of revision 1 stays")

    publishing.publish(office.staff, {approved: 3})
    assert list(decision_faults()) == []
    client.force_login(cast["auditor"])
    (tmp_path / "evidence.zip").write_bytes(client.get(f"/audit/evidence/{approved.pk}.zip").getvalue())
    assert run("verify", tmp_path / "evidence.zip").startswith("No fault was found.")

    with triggers_lifted():
        Opinion.objects.filter(revision=approved.revision).update(stance="abstention")
        Approval.objects.filter(revision=approved.revision).update(approved_by=office.staff)
    faults = " ".join(map(str, decision_faults()))
    assert "The opinions on revision 3" in faults
    assert "The approval of revision 3" in faults


def test_a_new_warning_needs_acknowledging_and_approving_again(office, approved):
    transfer = {"action": "share_transfer", "ratio": 1, "new_code": "9001", "new_listing_date": "2026-03-26"}
    office.learn("nikkei225", actions=[{"code": code(3), "date": "2026-03-24", **transfer}])

    assert sign_offs(approved) == (["warning:interim_changes"], 1, 0)
    assert office.check(approved).state == "checked"


def test_other_words_need_approving_again(office, approved):
    office.load(securities=[{"date": "2026-03-02", "code": CLIMBER, "name": "Renamed"}])
    calculate_again(office, approved)

    assert (sign_offs(approved), approved.state) == (([], 1, 0), "checked")


def test_other_changes_keep_only_the_checks_on_the_same_rows(office, approved):
    office.choose(approved, "halve", CLIMBER)

    assert sign_offs(approved) == ([f"change:2026-04-01:add:{CLIMBER}"], 0, 0)
    assert not Approval.objects.filter(cancelled_at=None).exists()


def test_sending_back_clears_everything(office, approved):
    approving.send_back(office.approver, approved, 1, "Look again")

    assert not approved.revision.checks.exists()
    assert sign_offs(approved)[1:] == (0, 0)


def test_whoever_checked_a_row_that_was_carried_over_cannot_approve(office, review):
    preparer, office.staff = office.staff, office.approver
    office.approver.set_roles([Role.STAFF, Role.APPROVER])
    office.check(review)
    office.staff = preparer
    office.choose(review, "halve", CLIMBER)

    with pytest.raises(Refusal, match="You checked this revision"):
        office.approve(review)
