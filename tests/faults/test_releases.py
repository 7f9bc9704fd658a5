"""A notice goes out once, whatever becomes of the processes that publish it."""

from datetime import datetime

import pytest

from reviews.announcements.models import Notice, OutgoingMail
from reviews.committee.services import publishing
from reviews.core.clock import TOKYO
from reviews.core.models import Job
from tests.faults.controls import TAKING_THE_LOCK
from tests.faults.databases import SUBSCRIBER
from tests.faults.work import Publishing, assert_the_books_are_sound, logged, the_review
from tests.support.site import wait_until

pytestmark = pytest.mark.processes

# The decision, the notice and its files are written by then.
ADDRESSING_THE_MAIL = 'INSERT INTO "announcements_outgoingmail"'


def test_a_publication_killed_halfway_leaves_no_trace_and_then_goes_out_once(on_either):
    rig, work = on_either, Publishing(on_either.mail)
    due = work.schedule()

    in_the_web_server = rig.trap("web", ADDRESSING_THE_MAIL)
    web = rig.web()
    pressed = rig.background.submit(rig.agent("staff").take, "publish", the_review())
    wait_until(in_the_web_server.is_full)
    rig.kill(web)
    assert isinstance(pressed.exception(), ConnectionError)
    work.assert_not_done()

    in_the_scheduler = rig.trap("scheduler", ADDRESSING_THE_MAIL)
    rig.clock.move_to(due)
    scheduler = rig.scheduler()
    wait_until(in_the_scheduler.is_full)
    rig.kill(scheduler)
    work.assert_not_done()

    rig.scheduler()
    rig.worker()
    rig.settle()
    work.assert_done_once()
    assert_the_books_are_sound()


def test_two_schedulers_that_find_the_same_release_due_publish_it_once(on_either):
    rig, work = on_either, Publishing(on_either.mail)
    rig.clock.move_to(work.schedule())
    both = rig.trap("scheduler", TAKING_THE_LOCK, places=2)
    rig.scheduler()
    rig.scheduler()
    rig.worker()
    wait_until(both.is_full)

    both.release()
    wait_until(Notice.objects.exists)
    rig.settle()

    assert len(set(both.process_ids())) == 2
    work.assert_done_once()
    assert_the_books_are_sound()


def go_down_across_a_release(rig, work, *, until):
    """The release is set for Monday 16 March. The 17th is the last day that gives ten business days' notice."""
    publishing.schedule_release(work.office.staff, {work.approve(): 1}, datetime(2026, 3, 16, 16, tzinfo=TOKYO))
    running = [rig.scheduler(), rig.worker()]
    rig.settle()
    for process in running:
        rig.kill(process)
    work.assert_not_done()
    rig.mail.taken.clear()

    rig.clock.move_to(until)
    rig.scheduler()
    rig.worker()
    rig.settle()


def test_a_release_missed_while_the_site_was_down_goes_out_at_once_if_there_is_still_time(on_sqlite):
    work, back = Publishing(on_sqlite.mail), datetime(2026, 3, 17, 7, tzinfo=TOKYO)

    go_down_across_a_release(on_sqlite, work, until=back)

    work.assert_done_once()
    assert Notice.objects.get().published_at >= back
    assert_the_books_are_sound()


def test_a_release_missed_for_too_long_returns_to_staff_who_are_told(on_sqlite):
    work = Publishing(on_sqlite.mail)

    go_down_across_a_release(on_sqlite, work, until=datetime(2026, 3, 18, 7, tzinfo=TOKYO))

    work.assert_not_done()
    assert (the_review().release_at, logged("proposal.release_refused")) == (None, 1)
    assert "the last permitted date was 2026-03-17" in str(the_review().obstacle)
    assert len(on_sqlite.mail.mail_to("staff@example.com")) == 1
    assert_the_books_are_sound()


def test_a_mail_whose_worker_died_before_noting_it_is_repeated_under_the_same_id(on_sqlite):
    rig, work = on_sqlite, Publishing(on_sqlite.mail)
    review = work.approve()
    OutgoingMail.objects.all().delete()
    publishing.publish(work.office.staff, {review: 1})
    sent = rig.trap("worker", 'UPDATE "announcements_outgoingmail" SET .*"sent_at"')
    worker = rig.worker()
    rig.scheduler()
    wait_until(sent.is_full)

    rig.kill(worker)
    rig.outlast(Job.objects.get(state=Job.State.RUNNING))
    rig.worker()
    rig.settle()

    first, repeat = rig.mail.mail_to(SUBSCRIBER)
    assert first["Message-ID"] == repeat["Message-ID"]
    work.assert_issued_once()
    assert_the_books_are_sound()
