"""A worker dies in the middle of its work."""

import os
import signal

import pytest
from django.db import connection

from reviews.core.models import Job
from tests.faults.controls import FINISHING_A_JOB, LOGGING_THE_STEP
from tests.faults.databases import the_office
from tests.faults.work import Closing, Importing, Reviewing, assert_the_books_are_sound, the_review
from tests.support.site import wait_until

pytestmark = pytest.mark.processes


@pytest.mark.parametrize("kind", [Reviewing, Importing, Closing])
def test_a_job_is_done_once_though_killed_before_its_commit_and_again_after_it(on_either, kind):
    rig, work = on_either, kind()
    job = work.begin()
    before_the_commit = rig.trap("worker", LOGGING_THE_STEP)
    worker = rig.worker()
    rig.scheduler()

    wait_until(before_the_commit.is_full)
    rig.kill(worker)
    work.assert_not_done()

    after_the_commit = rig.trap("worker", FINISHING_A_JOB)
    rig.outlast(job)
    rig.worker()
    wait_until(after_the_commit.is_full)
    # This time only the child, as when the machine runs out of memory.
    os.kill(*after_the_commit.process_ids(), signal.SIGKILL)
    rig.wait_for_jobs(but=job)
    rig.outlast(job)
    rig.settle()

    assert Job.objects.get(pk=job.pk).attempts == 3
    work.assert_done_once()
    assert_the_books_are_sound()


def test_a_worker_that_was_taken_for_dead_wakes_and_undoes_nothing(on_postgresql):
    rig, work = on_postgresql, Reviewing()
    job = work.begin()
    calculated = rig.trap("worker", 'SELECT .* FROM "market_datawarning"')
    rig.worker(processes=2)
    rig.scheduler()
    wait_until(calculated.is_full)
    (frozen,) = calculated.process_ids()
    os.kill(frozen, signal.SIGSTOP)

    rig.outlast(job)
    rig.settle()
    the_office().approve(the_review())
    rig.settle()
    finishing = rig.tripwire("worker", FINISHING_A_JOB)
    calculated.release()
    os.kill(frozen, signal.SIGCONT)
    wait_until(finishing.is_full)

    assert (finishing.process_ids(), Job.objects.get(pk=job.pk).attempts) == ([frozen], 2)
    assert the_review().state == "approved"
    work.assert_done_once()
    assert_the_books_are_sound()


def test_a_long_job_is_not_taken_for_dead_though_its_connections_are_cut(on_postgresql):
    rig, work = on_postgresql, Reviewing()
    job = work.begin()
    nearly_done = rig.trap("worker", FINISHING_A_JOB)
    rig.worker()
    rig.scheduler()
    wait_until(nearly_done.is_full)

    with connection.cursor() as cursor:
        others = "pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()"
        cursor.execute(f"SELECT pg_terminate_backend(pid) FROM {others}")
    for _ in range(3):
        rig.pass_a_lease()
        wait_until(Job.objects.filter(pk=job.pk, is_overdue=False).exists)
    nearly_done.release()
    rig.settle()

    assert Job.objects.get(pk=job.pk).attempts == 1
    work.assert_done_once()
    assert_the_books_are_sound()
