"""Telling people that something waits for them.

Mail is read on phones and passes through other people's servers, so it never says what: every such mail is the same.
"""

from collections.abc import Callable, Iterable
from datetime import time

from django.template.loader import render_to_string
from django.utils import translation
from django.utils.translation import gettext as _

from reviews.announcements.addresses import absolute
from reviews.announcements.labels import demo_marked
from reviews.announcements.mail.outbox import request_sending
from reviews.announcements.models import AwaitedPerson, DeadlineReminder, OutgoingMail
from reviews.committee.agenda import people_awaited, urgent
from reviews.committee.models import Proposal
from reviews.core import clock
from reviews.core.locks import exclusive
from reviews.core.models import User
from reviews.core.roles import Role

_MORNING = time(8)


def tell_people_awaited(proposal: Proposal) -> None:
    """Each hears once when their turn comes, and again only after it has passed to others and back."""
    people = people_awaited(proposal)
    told = AwaitedPerson.objects.filter(proposal=proposal)
    told.exclude(user__in=people).delete()
    already = set(told.values_list("user", flat=True))
    if not (newly := [user for user in people if user.pk not in already]):
        return
    AwaitedPerson.objects.bulk_create(AwaitedPerson(proposal=proposal, user=user) for user in newly)
    tell(newly)


def remind_of_deadlines() -> None:
    """Once a day, from the morning on, while a proposal is near or past its deadline."""
    now = clock.now()
    if now.time() < _MORNING or DeadlineReminder.objects.filter(day=now.date()).exists():
        return
    people = list(User.with_role(Role.STAFF, Role.APPROVER))
    if people and urgent(people[0]).exists():
        with exclusive():
            if DeadlineReminder.objects.get_or_create(day=now.date())[1]:
                tell(people)


def tell(people: Iterable[User]) -> None:
    write_to(people, _reminder)


def write_to(people: Iterable[User], write: Callable[[], tuple[str, str]]) -> None:
    """`write` gives the subject and the body in the active language. Nobody has the same mail queued twice."""
    unsent = OutgoingMail.objects.filter(subscription=None).exclude(due_at=None)
    coming = set(unsent.values_list("recipient", "subject"))
    mails = (_mail(user, write) for user in people if user.email)
    OutgoingMail.objects.bulk_create(mail for mail in mails if (mail.recipient, mail.subject) not in coming)
    request_sending()


def _mail(user: User, write: Callable[[], tuple[str, str]]) -> OutgoingMail:
    with translation.override(user.language):
        subject, body = write()
        return OutgoingMail(recipient=user.email, subject=demo_marked(subject), body=body)


def _reminder() -> tuple[str, str]:
    body = render_to_string("announcements/mail/waiting.txt", {"link": absolute("/")})
    return _("Something waits for you on Index Desk"), body
