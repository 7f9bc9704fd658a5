import socket
from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone
from kombu import Connection

from reviews.announcements.mail import outbox
from reviews.announcements.models import OutgoingMail
from reviews.core import broker, clock, health, jobs
from reviews.core.models import AuditEntry, Heartbeat, Job
from reviews.operations.status import is_broker_reachable, job_name


@pytest.fixture
def administrator(client, cast):
    client.force_login(cast["administrator"])
    return client


def failed_job(**more):
    failure = {"state": Job.State.FAILED, "attempts": 3, "traceback": "KeyError: '<285A>'", "finished_at": clock.now()}
    return Job.objects.create(handler="reviews.announcements.mail.outbox.send_mail", **failure, **more)


def unsent(recipient, **more):
    return OutgoingMail.objects.create(recipient=recipient, subject="Notice", last_error="550 refused", **more)


def test_a_site_whose_processes_are_all_alive_says_so(administrator):
    for kind in Heartbeat.Kind:
        health.beat(kind)

    page = administrator.get("/status/").text

    assert "are all running" in page
    assert '<p class="callout error">' not in page


def test_a_silent_worker_a_missing_scheduler_and_a_stalled_queue_are_each_named(administrator):
    Heartbeat.objects.create(kind="worker", process="host:1", seen_at=timezone.now() - timedelta(minutes=5))
    Job.objects.create(handler="reviews.committee.tasks.scan", created_at=clock.now() - timedelta(hours=1))

    page = administrator.get("/status/").text

    for words in ("No worker is running", "No scheduler is running", "has stalled", "Silent", "Comparing the facts"):
        assert words in page
    assert "are all running" not in page


def test_a_broker_that_is_down_is_named(administrator, monkeypatch):
    assert is_broker_reachable()
    app = broker.celery_app()
    # Bound but not listening, so the port is this test's own and refuses.
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"redis://127.0.0.1:{closed.getsockname()[1]}/0"
        monkeypatch.setattr(app, "connection_for_write", lambda: Connection(address))

        assert "The broker cannot be reached" in administrator.get("/status/").text


def test_an_administrator_retries_a_failed_job_once_and_it_is_logged(administrator):
    job = failed_job()
    assert "KeyError: &#x27;&lt;285A&gt;&#x27;" in administrator.get("/status/").text

    first, second = (administrator.post(f"/status/jobs/{job.pk}/retry/", follow=True).text for _ in range(2))
    jobs.run_queued()

    assert "is queued again" in first
    assert "Only a job that has failed" in second
    assert Job.objects.get().state == Job.State.DONE
    assert AuditEntry.objects.filter(action="job.retried").count() == 1


def test_staff_see_a_failure_without_its_traceback_or_the_button(client, cast):
    job = failed_job()
    client.force_login(cast["staff"])

    page = client.get("/status/").text

    assert "Sending mail" in page
    assert "KeyError" not in page
    assert f"/status/jobs/{job.pk}/retry/" not in page


def test_only_mail_that_was_given_up_is_queued_again(administrator, mailoutbox):
    unsent("given-up@example.com", due_at=None)
    unsent("later@example.com", due_at=clock.now() + timedelta(minutes=5))
    OutgoingMail.objects.create(recipient="sent@example.com", due_at=None, sent_at=clock.now())
    listed = administrator.get("/status/").context["unsent"]
    assert [mail.recipient for mail in listed] == ["later@example.com", "given-up@example.com"]

    administrator.post("/status/mail/retry/")
    outbox.send_due()

    assert [mail.to for mail in mailoutbox] == [["given-up@example.com"]]
    assert "No mail has been given up" in administrator.post("/status/mail/retry/", follow=True).text


def test_every_kind_of_job_has_a_name():
    handlers = [name for name in jobs._HANDLERS if name.startswith("reviews.")]

    assert [name for name in handlers if job_name(Job(handler=name)) == name] == []


def test_the_queries_do_not_grow_with_the_rows(administrator, cast):
    counts = []
    for people in ([cast["staff"]], cast.values()):
        for person in people:
            failed_job(requested_by=person)
            Job.objects.create(handler="reviews.committee.tasks.scan", requested_by=person)
            unsent(person.email)
        administrator.get("/status/")
        with CaptureQueriesContext(connection) as queries:
            administrator.get("/status/")
        counts.append(len(queries))

    assert counts[0] == counts[1]
