"""Sending what is in the outbox. A mail is marked sent only once the server has taken it.

A worker that dies in between sends it again later, with the same Message-ID, by which mail programs drop repeats.
"""

import logging
from datetime import timedelta

from django.core.mail import EmailMessage, get_connection
from django.core.mail.backends.base import BaseEmailBackend
from django.db.models import F, QuerySet
from django.urls import reverse

from reviews.announcements.addresses import absolute, site_host
from reviews.announcements.models import OutgoingMail
from reviews.core import clock
from reviews.core.jobs import enqueue, job
from reviews.core.mail import is_hopeless
from reviews.core.models import Job

logger = logging.getLogger(__name__)

LEASE = timedelta(minutes=5)
FIRST_RETRY = timedelta(minutes=1)
LONGEST_RETRY = timedelta(minutes=15)
KEPT_FOR = timedelta(days=30)


def due() -> QuerySet[OutgoingMail]:
    return OutgoingMail.objects.filter(due_at__lte=clock.now()).order_by("id")


def request_sending() -> None:
    """As a job, so that a slow mail server cannot delay a scheduled release."""
    if due().exists():
        enqueue(send_mail)


@job
def send_mail(_: Job) -> int:
    return send_due()


def send_due() -> int:
    """Returns how many went out. Any number of workers may run this at once."""
    OutgoingMail.objects.filter(due_at=None, created_at__lt=clock.now() - KEPT_FOR).delete()
    try:
        with get_connection() as connection:
            return sum(_send(mail, connection) for mail in due().select_related("subscription") if claim(mail))
    except OSError as error:
        logger.warning("The mail server cannot be reached: %s", error)
        for mail in due():
            if claim(mail):
                _put_off(mail, error)
        return 0


def claim(mail: OutgoingMail) -> bool:
    return bool(due().filter(pk=mail.pk).update(due_at=clock.now() + LEASE, attempts=F("attempts") + 1))


def _send(mail: OutgoingMail, connection: BaseEmailBackend) -> bool:
    row = OutgoingMail.objects.filter(pk=mail.pk)
    try:
        _message(mail, connection).send()
    except (OSError, ValueError) as error:
        if is_hopeless(error):
            row.update(due_at=None, last_error=str(error))
        else:
            _put_off(mail, error)
        return False
    row.update(due_at=None, sent_at=clock.now(), last_error="")
    return True


def _put_off(mail: OutgoingMail, error: Exception) -> None:
    pause = min(FIRST_RETRY * (mail.attempts + 1), LONGEST_RETRY)
    OutgoingMail.objects.filter(pk=mail.pk).update(due_at=clock.now() + pause, last_error=str(error))


def _message(mail: OutgoingMail, connection: BaseEmailBackend) -> EmailMessage:
    headers = {"Message-ID": f"<{mail.message_id}@{site_host()}>", "Auto-Submitted": "auto-generated"}
    if mail.subscription and mail.subscription.confirmed_at:
        address = absolute(reverse("announcements:unsubscribe", args=[mail.subscription.token]))
        headers |= {"List-Unsubscribe": f"<{address}>", "List-Unsubscribe-Post": "List-Unsubscribe=One-Click"}
    one_line = " ".join(mail.subject.split())
    return EmailMessage(one_line, mail.body, to=[mail.recipient], headers=headers, connection=connection)
