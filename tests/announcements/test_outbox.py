"""Against a real SMTP conversation, with a server of the test's own on a loopback port."""

import threading
import time
from concurrent.futures import wait

import pytest

from reviews.announcements.mail import outbox
from reviews.announcements.models import OutgoingMail
from reviews.core import clock, jobs
from reviews.core.models import Job
from tests.support.services import MailServer, mail_server_for
from tests.support.site import wait_until


@pytest.fixture
def server(march, settings):
    with mail_server_for(settings) as server:
        yield server


def post(name="reader"):
    return OutgoingMail.objects.create(recipient=f"{name}@example.com", subject="Subject", body="Body")


def test_the_sweep_sends_a_mail_once(server):
    post()
    for _ in range(2):
        outbox.request_sending()
        jobs.run_queued()
    assert len(server.taken) == Job.objects.filter(handler__endswith="send_mail").count() == 1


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


def retry_for_an_hour(time_machine):
    for _ in range(4):
        outbox.send_due()
        time_machine.shift(outbox.LONGEST_RETRY)


@pytest.fixture
def status_page(client, cast):
    def read():
        client.force_login(cast["administrator"])
        return client.get("/status/").text

    return read


@pytest.mark.parametrize(
    ("when_full", "readers"), [(b"421 Too many mails", 200), (b"452 4.4.5 Too many mails", 40), (b"", 40)]
)
def test_a_server_that_takes_twenty_mails_a_connection_gets_them_all_in_one_go(server, monkeypatch, when_full, readers):
    monkeypatch.setattr(outbox, "SECONDS_BEFORE_OVERTAKING", 60)
    server.most_mails, server.when_full = 20, when_full
    recipients = [post(f"reader{number}").recipient for number in range(readers)]

    assert outbox.send_due() == readers

    assert [mail["To"] for mail in server.taken] == recipients
    assert server.connections == readers // 20


@pytest.mark.parametrize("reply", [b"421 4.7.0 Too many errors", b""])
def test_a_recipient_at_whom_the_server_hangs_up_delays_nobody_else(server, reply):
    server.answers[b"BAD@"] = reply
    for name in ("bad", "first", "bad", "second"):
        post(name)

    assert outbox.send_due() == 2
    assert OutgoingMail.objects.exclude(due_at=None).count() == 2


def test_a_recipient_over_whom_the_server_lingers_is_overtaken(server):
    overtaken = threading.Event()
    server.answers[b"SLOW@"] = lambda: overtaken.wait(20) and b"250 OK"
    server.answers[b"LAST@"] = lambda: overtaken.set() or b"250 OK"
    for name in ("slow", "reader", "last"):
        post(name)

    assert outbox.send_due() == 3
    assert server.taken[0]["To"] == "reader@example.com"


def test_a_slow_server_that_allows_one_connection_gets_everything_over_that(server):
    def linger():
        server.greeting = b"421 Too many connections\r\n"
        wait_until(lambda: server.connections > 1)
        time.sleep(0.5)
        return b"250 OK"

    server.answers[b"SLOW@"] = linger
    for name in ("slow", "first", "second"):
        post(name)

    assert outbox.send_due() == 3


def test_an_address_that_cannot_be_written_is_given_up_alone(server):
    post("two@at, once"), post()

    assert outbox.send_due() == 1
    assert not OutgoingMail.objects.exclude(due_at=None).exists()


@pytest.mark.parametrize(
    ("step", "reply"),
    [
        (b"RCPT", "554 5.7.1 Relay access denied"),
        (b"RCPT", "550 relay not permitted"),
        (b"RCPT", "554 5.7.1 Access denied"),
        (b"MAIL", "530 5.7.0 Authentication required"),
    ],
)
def test_a_server_that_refuses_the_site_costs_no_mail_and_shows(server, time_machine, status_page, step, reply):
    server.answers[step] = reply.encode()
    post(), post("other")

    retry_for_an_hour(time_machine)

    assert f'<code lang="en">{reply}</code>' in status_page()
    del server.answers[step]
    assert outbox.send_due() == 2
    assert "Mail is held up" not in status_page()


@pytest.mark.parametrize(
    ("reply", "is_given_up"),
    [
        ("550 5.7.1 Recipient address rejected: Access denied", True),
        ("550 This address is blocked", True),
        ("554 5.7.1 Relay access denied", False),
    ],
)
def test_a_policy_against_one_address_is_no_fault_of_the_site(server, status_page, reply, is_given_up):
    server.answers[b"BARRED@"] = reply.encode()
    barred, _reader = post("barred"), post()

    assert outbox.send_due() == 1

    barred.refresh_from_db()
    assert (barred.due_at is None, barred.last_error) == (is_given_up, reply)
    assert ("Mail is held up" not in status_page()) == is_given_up
    assert [mail["To"] for mail in server.taken] == ["reader@example.com"]


def test_a_comma_in_the_senders_name_costs_no_mail_and_shows(server, settings, time_machine, status_page):
    settings.DEFAULT_FROM_EMAIL = "Indices, Inc. <desk@example.com>"
    assert "INDEXDESK_MAIL_FROM must be one address" in status_page()
    post(), post("other")

    retry_for_an_hour(time_machine)

    settings.DEFAULT_FROM_EMAIL = '"Indices, Inc." <desk@example.com>'
    assert outbox.send_due() == 2
    assert server.taken[0]["From"].addresses[0].display_name == "Indices, Inc."


@pytest.mark.parametrize(("reply", "copies"), [("554 5.7.1 Looks like spam", 1), ("451 4.3.0 Try later", 4)])
def test_only_a_permanent_refusal_after_data_is_final(server, time_machine, reply, copies):
    server.answers[MailServer.END] = reply.encode()
    post()

    retry_for_an_hour(time_machine)

    assert len(server.taken) == copies
    assert OutgoingMail.objects.get(sent_at=None).last_error == reply


def test_a_server_that_is_slow_to_accept_is_waited_for_and_gets_one_copy(server, settings, time_machine):
    assert settings.EMAIL_DATA_TIMEOUT == 10 * 60
    settings.EMAIL_TIMEOUT = 1
    server.answers[MailServer.END] = lambda: time.sleep(1.1) or b"250 OK"
    post()

    retry_for_an_hour(time_machine)

    assert len(server.taken) == OutgoingMail.objects.exclude(sent_at=None).count() == 1


def test_a_mail_stays_claimed_for_as_long_as_the_server_takes(server, time_machine, monkeypatch):
    def outlast_two_leases(sendings, *_):
        if clock.now() - started < 2 * outbox.LEASE:
            time_machine.shift(outbox.LEASE / 3)
            return set(), set(sendings)
        return wait(sendings)

    monkeypatch.setattr(outbox, "wait", outlast_two_leases)
    started = post().created_at

    assert outbox.send_due() == len(server.taken) == 1


def test_a_server_that_never_answers_a_mail_gets_it_twice_at_most(server, settings, time_machine, status_page):
    settings.EMAIL_DATA_TIMEOUT = 0.3
    server.answers[MailServer.END] = lambda: time.sleep(5)
    post()

    retry_for_an_hour(time_machine)

    first, second = server.taken
    assert first["Message-ID"] == second["Message-ID"]
    assert "it may have arrived" in status_page()


def test_a_slow_server_occupies_one_worker_only(server):
    post()
    outbox.request_sending()
    Job.objects.update(state=Job.State.RUNNING)

    outbox.request_sending()
    assert not jobs.waiting().exists()

    Job.objects.update(is_overdue=True)
    outbox.request_sending()
    assert jobs.waiting().exists()
