"""Against a real SMTP conversation, with a server of the test's own on a loopback port."""

import socketserver
import threading

import pytest

from reviews.announcements.mail import outbox
from reviews.announcements.models import OutgoingMail
from reviews.core import jobs
from reviews.core.models import Job


class Conversation(socketserver.StreamRequestHandler):
    def handle(self):
        self.wfile.write(self.server.greeting)
        while self.server.greeting.startswith(b"220") and (line := self.rfile.readline()):
            self.wfile.write(self.answer(line.upper()))

    def answer(self, line):
        if line.startswith(b"DATA"):
            self.wfile.write(b"354 Go on\r\n")
            self.server.taken.append(b"".join(iter(self.rfile.readline, b".\r\n")))
        refusals = {b"NOBODY@": b"550 No such user\r\n", b"BUSY@": b"451 Try later\r\n", b"QUIT": b"221 Bye\r\n"}
        return next((answer for word, answer in refusals.items() if word in line), b"250 OK\r\n")


@pytest.fixture
def server(march, settings):
    with socketserver.TCPServer(("127.0.0.1", 0), Conversation) as server:
        server.greeting, server.taken = b"220 Ready\r\n", []
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT = server.server_address
        settings.EMAIL_USE_TLS = settings.EMAIL_USE_SSL = False
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.shutdown()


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
    assert str(mail.message_id).encode() in server.taken[0]
