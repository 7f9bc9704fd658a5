"""The broker loses messages, or repeats them."""

import pytest
from redis import Redis

from reviews.core import broker, jobs
from reviews.core.models import Job
from tests.faults.controls import CLAIMING_A_JOB
from tests.faults.work import Importing, Publishing, Reviewing, assert_the_books_are_sound
from tests.support.site import wait_until

pytestmark = pytest.mark.processes


def test_jobs_that_were_queued_in_redis_run_once_after_it_comes_back_empty(on_postgresql):
    rig, reviewing, importing = on_postgresql, Reviewing(), Importing()
    running = reviewing.begin()
    busy = rig.trap("worker", 'SELECT .* FROM "market_datawarning"')
    rig.worker()
    rig.scheduler()
    wait_until(busy.is_full)
    queued = importing.begin()
    with Redis.from_url(rig.redis.url) as redis:
        assert redis.llen("indexdesk") == 2

    rig.redis.stop()
    busy.release()
    wait_until(Job.objects.filter(pk=running.pk, state=Job.State.DONE).exists)
    rig.redis.start()
    rig.wait_for_a_sweep()
    importing.assert_not_done()
    rig.pass_a_lease()
    rig.settle()

    assert [Job.objects.get(pk=job.pk).attempts for job in (running, queued)] == [1, 1]
    reviewing.assert_done_once()
    importing.assert_done_once()
    assert_the_books_are_sound()


def test_a_notice_goes_out_while_redis_is_down_and_its_mail_follows(on_postgresql):
    rig, work = on_postgresql, Publishing(on_postgresql.mail)
    rig.redis.stop()
    rig.clock.move_to(work.schedule())
    rig.scheduler()
    rig.worker()

    rig.wait_for_a_sweep()
    work.assert_issued_once()
    assert jobs.waiting().exists()

    rig.redis.start()
    rig.pass_a_lease()
    rig.settle()
    work.assert_done_once()
    assert_the_books_are_sound()


def test_a_message_that_comes_twice_at_once_and_again_later_is_acted_on_once(on_either):
    rig, work = on_either, Reviewing()
    job = work.begin()
    assert broker.ring(job.pk)
    both = rig.trap("worker", f"BEGIN IMMEDIATE|{CLAIMING_A_JOB}", places=2)
    rig.worker(processes=2)
    wait_until(both.is_full)

    both.release()
    rig.wait_for_jobs()
    late = rig.tripwire("worker", CLAIMING_A_JOB)
    assert broker.ring(job.pk)
    wait_until(late.is_full)

    assert (len(set(both.process_ids())), Job.objects.get(pk=job.pk).attempts) == (2, 1)
    work.assert_done_once()
    assert_the_books_are_sound()
