from smtplib import SMTPRecipientsRefused

import pytest
from django.core.management import call_command
from django.core.management.base import SystemCheckError

from reviews.core.checks import mail_can_be_sent
from reviews.core.mail import Fault, fault_at_recipient, is_hopeless
from tests.support.services import mail_server_for


@pytest.fixture
def server(settings):
    with mail_server_for(settings) as server:
        yield server


@pytest.mark.parametrize(
    ("code", "text", "fault"),
    [
        (550, "No such user", Fault.FINAL),
        (550, "<relay@sender.example>... User unknown", Fault.FINAL),
        (550, "5.1.1 <a@example.com>: User unknown in relay recipient table", Fault.FINAL),
        (552, "5.2.2 Mailbox full", Fault.FINAL),
        (556, "5.1.10 The domain takes no mail", Fault.FINAL),
        (450, "4.2.0 Sender greylisted", Fault.PASSING),
        (421, "Closing", Fault.PASSING),
        (554, "5.7.1 <a@example.com>: Relay access denied", Fault.SITE),
        (454, "4.7.1 <a@example.com>: Relay access denied", Fault.SITE),
        (550, "5.7.54 Not an accepted domain", Fault.SITE),
        (553, "That domain is not in my rcpthosts", Fault.SITE),
        (550, "5.1.0 <desk@example.com>: Sender address rejected", Fault.SITE),
        (553, "5.1.8 <desk@localhost>: Domain not found", Fault.SITE),
        (530, "Sign in first", Fault.SITE),
    ],
)
def test_a_refused_recipient_is_told_from_a_refused_site(code, text, fault):
    assert fault_at_recipient(code, text) is fault
    assert is_hopeless(SMTPRecipientsRefused({"a@example.com": (code, text.encode())})) == (fault is Fault.FINAL)


def findings():
    return [finding.id for finding in mail_can_be_sent()]


@pytest.mark.parametrize("sender", ["Indices, Inc. <desk@example.com>", "Index Desk", "a@example.com b@example.com"])
def test_the_deployment_check_fails_on_a_sender_that_is_not_one_address(settings, sender):
    settings.DEFAULT_FROM_EMAIL = sender

    with pytest.raises(SystemCheckError, match="INDEXDESK_MAIL_FROM must be one address"):
        call_command("check", "--deploy", "--tag=mail")


@pytest.mark.parametrize(
    "sender", ['"Indices, Inc." <desk@example.com>', "指数室 <desk@example.com>", "desk@example.com"]
)
def test_the_deployment_check_passes_a_sound_site_and_sends_nothing(server, settings, sender):
    settings.DEFAULT_FROM_EMAIL = sender

    assert (findings(), server.connections, server.taken) == ([], 1, [])


@pytest.mark.parametrize(
    ("step", "reply", "found"),
    [
        (b"RCPT", b"554 5.7.1 Relay access denied", ["indexdesk.E001"]),
        (b"MAIL", b"553 Not your address", ["indexdesk.E001"]),
        (b"MAIL", b"421 Closing", ["indexdesk.W001"]),
        (b"RCPT", b"556 5.1.10 The domain takes no mail", []),
    ],
)
def test_the_deployment_check_asks_the_server(server, step, reply, found):
    server.answers[step] = reply

    assert findings() == found


def test_the_deployment_check_fails_on_a_wrong_password_and_on_missing_tls(server, settings):
    server.answers |= {b"EHLO": b"250-Hello\r\n250 AUTH PLAIN", b"AUTH": b"535 5.7.8 Wrong password"}
    settings.EMAIL_HOST_USER, settings.EMAIL_HOST_PASSWORD = "desk", "wrong"
    assert "535 5.7.8" in mail_can_be_sent()[0].msg

    settings.EMAIL_USE_TLS = True
    assert "STARTTLS" in mail_can_be_sent()[0].msg
    assert findings() == ["indexdesk.E001"]
