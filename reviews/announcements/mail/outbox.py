"""Sending what is in the outbox. A mail is marked sent only once the server has taken it.

A worker that dies in between sends it again later, with the same Message-ID, by which mail programs drop repeats.
"""

import logging
from collections import deque
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from datetime import timedelta

from django.core.mail import EmailMessage
from django.db.models import F, QuerySet
from django.urls import reverse

from reviews.announcements.addresses import absolute, site_host
from reviews.announcements.models import OutgoingMail
from reviews.core import clock
from reviews.core.jobs import enqueue, is_running, job
from reviews.core.mail import Fault, MailError, is_hopeless
from reviews.core.mailer import Mailer
from reviews.core.models import Job

logger = logging.getLogger(__name__)

LEASE = timedelta(minutes=5)
FIRST_RETRY = timedelta(minutes=1)
LONGEST_RETRY = timedelta(minutes=15)
KEPT_FOR = timedelta(days=30)
# When the server takes longer than this over one mail, the next starts on another connection.
SECONDS_BEFORE_OVERTAKING = 0.5
MOST_CONNECTIONS = 8
_BATCH = 100


def due() -> QuerySet[OutgoingMail]:
    """New mail comes before mail that has failed."""
    return OutgoingMail.objects.filter(due_at__lte=clock.now()).order_by("attempts", "id")


def request_sending() -> None:
    """As a job, so that a slow mail server cannot delay a scheduled release.

    One runs at a time, so that such a server cannot occupy every worker either. What it misses, the sweep finds.
    """
    if due().exists() and not is_running(send_mail):
        enqueue(send_mail)


@job
def send_mail(_: Job) -> int:
    return send_due()


def send_due() -> int:
    """Returns how many went out. Any number of workers may run this at once."""
    OutgoingMail.objects.filter(due_at=None, created_at__lt=clock.now() - KEPT_FOR).delete()
    with Mailer() as mailer, ThreadPoolExecutor(MOST_CONNECTIONS) as threads:
        return _Round(mailer, threads).run()


def claim(mail: OutgoingMail) -> bool:
    return bool(due().filter(pk=mail.pk).update(due_at=clock.now() + LEASE, attempts=F("attempts") + 1))


class _Round:
    """Sends until nothing is due. The threads only talk to the server, and never touch the database."""

    def __init__(self, mailer: Mailer, threads: ThreadPoolExecutor) -> None:
        self.mailer, self.threads = mailer, threads
        self.batch: deque[OutgoingMail] = deque()
        self.under_way: dict[Future[None], OutgoingMail] = {}
        self.connections = MOST_CONNECTIONS
        self.sent = 0

    def run(self) -> int:
        """Start a mail, wait a moment for any to end, note those that have, and keep the claim on the others."""
        while self._start_next() or self.under_way:
            ended, _slow = wait(self.under_way, SECONDS_BEFORE_OVERTAKING, FIRST_COMPLETED)
            for sending in ended:
                self._note(sending)
            self._renew_leases()
        return self.sent

    def _start_next(self) -> bool:
        while len(self.under_way) < self.connections:
            self.batch = self.batch or deque(due().select_related("subscription")[:_BATCH])
            if not self.batch:
                break
            if claim(mail := self.batch.popleft()):
                self.under_way[self.threads.submit(self.mailer.send, _message(mail))] = mail
                return True
        return False

    def _note(self, sending: Future[None]) -> None:
        mail = self.under_way.pop(sending)
        row = OutgoingMail.objects.filter(pk=mail.pk)
        try:
            sending.result()
        except MailError as error:
            if error.stops_all and self.under_way:
                # The server may only have refused one more connection, so the mail waits for an open one.
                self.connections = len(self.under_way)
                row.update(due_at=clock.now(), attempts=F("attempts") - 1)
                return
            _note_failure(mail, error)
            if error.stops_all:
                _put_off_all(error)
        else:
            row.update(due_at=None, sent_at=clock.now(), last_error="", is_site_at_fault=False)
            self.sent += 1

    def _renew_leases(self) -> None:
        """The server may take longer over a mail than a lease lasts."""
        slow = OutgoingMail.objects.filter(pk__in=[mail.pk for mail in self.under_way.values()])
        slow.filter(due_at__lt=clock.now() + LEASE / 2).update(due_at=clock.now() + LEASE)


def _put_off_all(error: MailError) -> None:
    logger.warning("No mail can be sent: %s", error)
    for mail in due():
        if claim(mail):
            _note_failure(mail, error)


def _note_failure(mail: OutgoingMail, error: MailError) -> None:
    """A mail that the server leaves unanswered is sent once more: it may be lost, or may arrive every time."""
    is_unanswered = error.fault is Fault.UNANSWERED
    is_given_up = is_hopeless(error) or (is_unanswered and mail.may_have_arrived)
    pause = min(FIRST_RETRY * (mail.attempts + 1), LONGEST_RETRY)
    OutgoingMail.objects.filter(pk=mail.pk).update(
        due_at=None if is_given_up else clock.now() + pause,
        last_error=str(error),
        is_site_at_fault=error.fault is Fault.SITE,
        may_have_arrived=is_unanswered or mail.may_have_arrived,
    )


def _message(mail: OutgoingMail) -> EmailMessage:
    headers = {"Message-ID": f"<{mail.message_id}@{site_host()}>", "Auto-Submitted": "auto-generated"}
    if mail.subscription and mail.subscription.confirmed_at:
        address = absolute(reverse("announcements:unsubscribe", args=[mail.subscription.token]))
        headers |= {"List-Unsubscribe": f"<{address}>", "List-Unsubscribe-Post": "List-Unsubscribe=One-Click"}
    one_line = " ".join(mail.subject.split())
    return EmailMessage(one_line, mail.body, to=[mail.recipient], headers=headers)
