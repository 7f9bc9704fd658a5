"""The database, the disk or the mail server fails under a running site, and comes back. No process is restarted."""

import resource
import subprocess
from contextlib import contextmanager

import pytest
from django.db import connection

from reviews.announcements.models import OutgoingMail
from reviews.core.models import Job
from tests.faults.controls import LOGGING_THE_STEP
from tests.faults.databases import SUBSCRIBER
from tests.faults.work import Importing, Publishing, assert_the_books_are_sound, the_review
from tests.support.site import wait_until

pytestmark = pytest.mark.processes

NOT_AVAILABLE = "The database is not available"


def hold_an_import_halfway(rig, importing):
    """With the whole site running. The import has written its facts, and not yet committed them."""
    rig.scheduler()
    rig.web()
    rig.worker()
    rig.settle()
    halfway = rig.trap("worker", LOGGING_THE_STEP)
    importing.begin()
    wait_until(halfway.is_full)
    return halfway


def assert_both_are_done_once_unaided(rig, importing, publishing):
    rig.wait_for_a_sweep()
    rig.wait_for_jobs(but=importing.upload.job)
    rig.outlast(importing.upload.job)
    rig.settle()
    importing.assert_done_once()
    publishing.assert_done_once()
    assert_the_books_are_sound()
    assert rig.agent("staff").get("/proposals/").status == rig.agent().get("/announcements/2026-001/").status == 200


def test_the_database_crashes_during_an_import_and_is_away_when_a_release_falls_due(on_postgresql, postgresql):
    rig, importing, publishing = on_postgresql, Importing(), Publishing(on_postgresql.mail)
    due, staff, review = publishing.schedule(), rig.agent("staff"), the_review()
    halfway = hold_an_import_halfway(rig, importing)

    with postgresql.stopped():
        connection.close()
        halfway.release()
        rig.clock.move_to(due)
        wait_until(lambda: "not available to release_due_notices" in rig.output())
        pages = [staff.get("/proposals/"), staff.take("publish", review), rig.agent().get("/announcements/")]
        checks = [staff.get("/healthz"), rig.agent().get("/healthz")]

    assert [(page.status, NOT_AVAILABLE in page.text) for page in pages] == [(503, True)] * 3
    assert [check.status for check in checks] == [503, 503]
    assert_both_are_done_once_unaided(rig, importing, publishing)


@contextmanager
def disk_full(rig):
    """The kernel refuses every write to a file by any of the site's processes, to their log as well."""

    def limit(size):
        groups = {process.pid for process in rig.processes}
        listing = subprocess.run(["ps", "-A", "-o", "pgid=,pid="], capture_output=True, text=True).stdout
        for group, pid in (map(int, line.split()) for line in listing.splitlines()):
            if group in groups:
                resource.prlimit(pid, resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))

    limit(0)
    yield
    limit(resource.RLIM_INFINITY)


@pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="only Linux can limit another process's writes")
def test_the_disk_fills_during_an_import_and_is_full_when_a_release_falls_due(on_sqlite):
    rig, importing, publishing = on_sqlite, Importing(), Publishing(on_sqlite.mail)
    due, staff = publishing.schedule(), rig.agent("staff")
    halfway = hold_an_import_halfway(rig, importing)

    with disk_full(rig):
        halfway.release()
        pages = [staff.take("publish", the_review()), staff.post("/accounts/profile/", language="ja")]
        pages.append(rig.agent().post("/accounts/password/forgotten/", email="nobody@example.com"))
        tries = rig.tripwire("scheduler", 'INSERT INTO "indices_decision"', times=2)
        rig.clock.move_to(due)
        wait_until(tries.is_full)

        assert [(page.status, NOT_AVAILABLE in page.text) for page in pages] == [(503, True)] * 3
        assert rig.agent().get("/announcements/").status == 200
        importing.assert_not_done()
        publishing.assert_not_done()

    assert_both_are_done_once_unaided(rig, importing, publishing)
    with connection.cursor() as cursor:
        assert cursor.execute("PRAGMA integrity_check").fetchall() == [("ok",)]


def test_a_notice_does_not_wait_for_the_mail_server_and_every_mail_goes_once_it_is_back(on_sqlite):
    rig, work = on_sqlite, Publishing(on_sqlite.mail)
    review = work.approve()
    rig.mail.stop()
    rig.scheduler()
    rig.worker()
    rig.web()

    rig.agent("staff").take("publish", review)
    rig.agent().post("/accounts/password/forgotten/", email="analyst@example.com")
    work.assert_issued_once()
    link = Job.objects.get(handler__endswith="send_password_link")
    # For longer than the three attempts that most jobs get.
    for attempt in range(1, 5):
        wait_until(lambda attempt=attempt: rig.output().count(f"Job {link.pk} (") == attempt)
        rig.wait_for_jobs(but=link)
        if attempt == 4:
            assert "refused" in OutgoingMail.objects.get(recipient=SUBSCRIBER).last_error
            rig.mail.start()
        rig.outlast(link)
    rig.settle()

    work.assert_done_once()
    assert len(rig.mail.mail_to("analyst@example.com")) == 1
    assert_the_books_are_sound()
