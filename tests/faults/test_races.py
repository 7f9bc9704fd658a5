"""People and imports at the same moment. Each race is first shown to be one, on a site whose lock is taken out."""

import time

import pytest

from reviews.committee.models import Approval
from reviews.core import jobs
from reviews.core.models import AuditEntry
from reviews.indices.models import Decision
from tests.faults.controls import TAKING_THE_LOCK
from tests.faults.work import Publishing, assert_the_books_are_sound, logged, the_review
from tests.support.desk import CLIMBER
from tests.support.site import wait_until

pytestmark = pytest.mark.processes

CROWD = 20
WITHOUT_THE_LOCK = {"FAULT_WITHOUT_THE_LOCK": "1"}
# The first writes of the two steps. Whoever gets this far has passed every check.
APPROVING = 'INSERT INTO "committee_approval"'
DECIDING = 'INSERT INTO "indices_decision"'
DONE, REFUSED, FAILED = 302, 200, 500


def press_and_hold(rig, who, step, at, count=1):
    """Take a step from that many browsers, and hold each one just before that SQL."""
    review, agents = the_review(), [rig.agent(who) for _ in range(count)]
    # A first reading is logged, under the same lock.
    agents[0].get(review.get_absolute_url())
    gate = rig.trap("web", at, places=count)
    pressed = [rig.background.submit(agent.take, step, review) for agent in agents]
    wait_until(gate.is_full)

    def let_go():
        gate.release()
        return sorted((each.result() for each in pressed), key=lambda answer: answer.status)

    return let_go


def start_importing_an_alert(rig):
    """It bars the stock that the review adds."""
    file = rig.folder / "designations.csv"
    file.write_text(f"code,designation,designated_on\n{CLIMBER},alert,2026-01-05\n")
    return rig.spawn("import", file)


def order_of(*actions):
    return list(AuditEntry.objects.filter(action__in=actions).values_list("action", flat=True))


def test_without_the_lock_everyone_passes_the_checks_at_once(on_either):
    rig = on_either
    Publishing(rig.mail).make_ready()
    rig.web(**WITHOUT_THE_LOCK)

    approvals = press_and_hold(rig, "approver", "approve", at=APPROVING, count=2)()
    press_and_hold(rig, "staff", "publish", at=DECIDING, count=2)()

    # Only a unique constraint stops the second approval, and nothing stops the second decision.
    assert [answer.status for answer in approvals] == [DONE, FAILED]
    assert Decision.objects.count() == 2


def test_of_twenty_approvals_and_then_twenty_publications_one_of_each_counts(on_either):
    rig, work = on_either, Publishing(on_either.mail)
    work.make_ready()
    rig.web(processes=2, threads=CROWD)

    for who, step, refusal in [("approver", "approve", "already approved"), ("staff", "publish", "already published")]:
        *losers, winner = press_and_hold(rig, who, step, at=TAKING_THE_LOCK, count=CROWD)()

        assert winner.status == DONE
        assert [(answer.status, refusal in answer.text) for answer in losers] == [(REFUSED, True)] * (CROWD - 1)

    rig.worker()
    rig.wait_for_jobs()
    assert (Approval.objects.count(), logged("proposal.approved")) == (1, 1)
    work.assert_done_once()
    assert_the_books_are_sound()


def test_without_the_lock_an_import_slips_in_between_an_approvals_checks_and_its_signature(on_either):
    rig = on_either
    Publishing(rig.mail).make_ready()
    rig.web(**WITHOUT_THE_LOCK)
    let_go = press_and_hold(rig, "approver", "approve", at=APPROVING)

    assert start_importing_an_alert(rig).wait(60) == 0
    let_go()

    assert order_of("import.files", "proposal.approved")[-2:] == ["import.files", "proposal.approved"]


def test_an_import_that_gets_the_lock_first_stops_the_approval(on_either):
    rig = on_either
    Publishing(rig.mail).make_ready()
    rig.web()
    let_go = press_and_hold(rig, "approver", "approve", at=TAKING_THE_LOCK)

    assert start_importing_an_alert(rig).wait(60) == 0
    (answer,) = let_go()
    jobs.run_queued()

    assert (answer.status, "New data arrived a moment ago" in answer.text) == (REFUSED, True)
    assert (Approval.objects.count(), the_review().state, the_review().revision_number) == (0, "calculated", 2)
    assert_the_books_are_sound()


def test_an_import_that_comes_second_waits_and_then_cancels_the_approval(on_either):
    rig = on_either
    Publishing(rig.mail).make_ready()
    rig.web()
    let_go = press_and_hold(rig, "approver", "approve", at=APPROVING)
    at_the_lock, storing = rig.tripwire("import", TAKING_THE_LOCK), rig.tripwire("import", "INSERT")

    importing = start_importing_an_alert(rig)
    wait_until(at_the_lock.is_full)
    time.sleep(0.5)
    assert not storing.is_full()
    (answer,) = let_go()
    assert (answer.status, importing.wait(60)) == (DONE, 0)
    # No worker has looked at the import yet.
    too_late = rig.agent("staff").take("publish", the_review())
    jobs.run_queued()

    assert (too_late.status, "now at revision 2" in too_late.text) == (REFUSED, True)
    steps = ["proposal.approved", "import.files", "proposal.approval_cancelled"]
    assert order_of(*steps, "proposal.published")[-3:] == steps
    assert the_review().state == "calculated"
    assert_the_books_are_sound()
