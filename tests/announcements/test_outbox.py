"""Against a real SMTP conversation, with a server of the test's own on a loopback port."""

import pytest

from reviews.announcements.mail import outbox
from reviews.announcements.models import OutgoingMail
from reviews.core import jobs
from reviews.core.models import Job
from tests.support.services import MailServer


@pytest.fixture
def server(march, settings):
    with MailServer() as server:
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", server.port
        settings.EMAIL_USE_TLS = settings.EMAIL_USE_SSL = False
        yield server


def post(name="reader"):
    return OutgoingMail.objects.create(recipient=f"{name}@example.com", subject="Subject", body="Body")


def test_the_sweep_sends_a_mail_once(server):
    post()
    for _ in range(2):
        outbox.request_sending()
        jobs.run_queued()
    assert len(server.taken) == Job.objects.count() == 1


def test_mail_waits_while_the_server_is_down_and_goes_out_when_it_is_back(server, time_machine):
    mail, server.greeting = post(), b"421 Closed\r\n"
    assert outbox.send_due() == 0
    mail.refresh_from_db()
    assert mail.sent_at is None
    assert "Closed" in mail.last_error
    server.greeting = b"220 Ready\r\n"
    assert outbox.send_due() == 0
    time_machine.shift(outbox.FIRST_RETRY)
    assert outbox.send_due() == 1


def test_a_refused_address_holds_up_no_other_and_is_retried_only_if_there_is_hope(server, time_machine):
    _nobody, busy, _reader = post("nobody"), post("busy"), post()
    assert outbox.send_due() == 1
    time_machine.shift(outbox.LONGEST_RETRY)
    assert list(outbox.due()) == [busy]


def test_mail_that_a_dead_worker_had_claimed_goes_out_after_its_lease(server, time_machine):
    mail = post()
    assert outbox.claim(mail)
    assert not outbox.claim(mail)
    assert outbox.send_due() == 0
    time_machine.shift(outbox.LEASE)
    assert outbox.send_due() == 1
    assert str(mail.message_id) in server.taken[0]["Message-ID"]
