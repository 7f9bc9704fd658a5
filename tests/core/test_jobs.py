from datetime import timedelta

import pytest
from django.db import OperationalError
from django.utils import timezone

from calculation.messages import Refusal, message
from reviews.core import broker, health, jobs, sweeps, tasks
from reviews.core.models import Heartbeat, Job

runs = []


@jobs.job
def sample(job, fault=None):
    runs.append(job.pk)
    job.report(50, message("Halfway."))
    if fault:
        raise {"refusal": Refusal("No prices."), "bug": KeyError("285A"), "outage": OperationalError()}[fault]
    return {"answer": 225}


@jobs.urgent_job
def pressing(job):
    runs.append(job.pk)


@pytest.fixture(autouse=True)
def _no_runs_yet(db):
    runs.clear()


@pytest.fixture
def rung(monkeypatch):
    rung = []
    monkeypatch.setattr(broker, "ring", lambda job_id: rung.append(job_id) or True)
    return rung


@pytest.fixture
def sweep_after_a_lease(time_machine, settings):
    def sweep(times=1):
        for _ in range(times):
            time_machine.move_to(timezone.now() + timedelta(seconds=settings.JOB_LEASE_SECONDS + 1))
            tasks.requeue_lost_jobs()
            tasks.ring_again()
        return Job.objects.get()

    return sweep


def abandon(job, attempts=1):
    """As a killed worker leaves it."""
    Job.objects.filter(pk=job.pk).update(state="running", attempts=attempts, lease_until=jobs.new_lease())


def test_a_message_delivered_twice_runs_the_job_once():
    job = jobs.enqueue(sample)

    jobs.run(job.pk)
    jobs.run(job.pk)

    job.refresh_from_db()
    assert (runs, job.state, job.percent, job.result) == ([job.pk], "done", 100, {"answer": 225})


def test_the_bell_rings_only_on_commit(rung, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        job = jobs.enqueue(sample)
        assert rung == []
    assert rung == [job.pk]


def test_the_same_job_waits_once_but_is_queued_again_once_started():
    first = jobs.enqueue(sample)
    assert jobs.enqueue(sample) == first != jobs.enqueue(sample, fault="bug")

    abandon(first)

    assert jobs.enqueue(sample) != first


def test_a_refusal_is_kept_for_the_page():
    jobs.enqueue(sample, fault="refusal")
    jobs.run_queued()

    assert (Job.objects.get().state, str(Job.objects.get().message)) == ("refused", "No prices.")


def test_a_failed_job_keeps_its_traceback_and_can_be_retried_once(cast):
    job = jobs.enqueue(sample, fault="bug")
    jobs.run_queued()
    job.refresh_from_db()
    assert (job.state, job.traceback.splitlines()[-1]) == ("failed", "KeyError: '285A'")

    jobs.retry(job, by=cast["administrator"])
    with pytest.raises(Refusal, match="Only a job that has failed"):
        jobs.retry(job, by=cast["administrator"])
    jobs.run_queued()

    assert len(runs) == 2


def test_a_lost_job_is_queued_again_after_two_leases(sweep_after_a_lease, rung):
    job = jobs.enqueue(sample)
    abandon(job)

    assert sweep_after_a_lease().state == "running"
    assert (sweep_after_a_lease().state, rung) == ("queued", [job.pk])


def test_a_job_that_keeps_killing_its_worker_fails(sweep_after_a_lease):
    abandon(jobs.enqueue(sample), attempts=3)

    assert "interrupted too many times" in str(sweep_after_a_lease(2).message)


def test_a_job_that_loses_the_database_is_tried_three_times(sweep_after_a_lease):
    jobs.enqueue(sample, fault="outage")

    states = [jobs.run_queued() or sweep_after_a_lease(2).state for _ in range(3)]

    assert (states, len(runs)) == (["queued", "queued", "failed"], 3)


def test_an_attempt_that_was_taken_over_cannot_write_the_result():
    job = jobs.enqueue(sample)
    abandon(job)
    job.refresh_from_db()

    abandon(job, attempts=2)

    assert not job.this_attempt().exists()


def test_a_lost_message_is_sent_again_once_by_two_schedulers(sweep_after_a_lease, rung):
    job = jobs.enqueue(sample)

    sweep_after_a_lease()
    tasks.ring_again()

    assert rung == [job.pk]


def test_the_scheduler_runs_only_urgent_jobs():
    jobs.enqueue(sample)
    urgent = jobs.enqueue(pressing)

    jobs.run_urgent()

    assert runs == [urgent.pk]


def test_a_failing_sweep_step_does_not_stop_the_next(monkeypatch):
    monkeypatch.setattr(sweeps, "_STEPS", [lambda: 1 / 0, lambda: runs.append("next")])

    sweeps.sweep()

    assert runs == ["next"]


def test_health_follows_the_heartbeats_and_the_queue(client, sweep_after_a_lease):
    jobs.enqueue(sample)
    for kind in Heartbeat.Kind:
        health.beat(kind)
    assert client.get("/healthz?strict").json() == {"database": True, "worker": True, "scheduler": True, "queue": True}

    sweep_after_a_lease(4)

    assert (client.get("/healthz").status_code, client.get("/healthz?strict").status_code) == (200, 503)
    for kind in Heartbeat.Kind:
        health.beat(kind)
    stalled = client.get("/healthz?strict")
    assert (stalled.status_code, [name for name, is_well in stalled.json().items() if not is_well]) == (503, ["queue"])
