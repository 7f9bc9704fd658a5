"""Subscribing, confirming and leaving, and the mail that a notice or a package sends."""

from collections.abc import Callable, Sequence
from datetime import timedelta
from functools import partial

from django.db.models import Q, QuerySet
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _

from calculation.registry import INDICES
from reviews.announcements import layout
from reviews.announcements.addresses import absolute
from reviews.announcements.labels import demo_marked
from reviews.announcements.mail.outbox import request_sending
from reviews.announcements.models import Notice, OutgoingMail, Package, Subscription
from reviews.core import clock
from reviews.core.locks import exclusive
from reviews.core.wording import say

TIME_TO_CONFIRM = timedelta(days=3)
REQUESTS_ALLOWED = 3
# A mail lists this many changes, and links to the rest.
_MOST_CHANGES = 30


def live() -> QuerySet[Subscription]:
    """Confirmed, or still in time to be."""
    return Subscription.objects.filter(~Q(confirmed_at=None) | Q(requested_at__gt=clock.now() - TIME_TO_CONFIRM))


def request_subscription(email: str, indices: Sequence[str], language: str, wants_packages: bool = False) -> None:
    """Nothing changes for the address until its owner confirms, and nobody can flood it with requests."""
    email = email.lower()
    with exclusive():
        Subscription.objects.exclude(pk__in=live()).delete()
        if Subscription.objects.filter(email=email, confirmed_at=None).count() >= REQUESTS_ALLOWED:
            return
        subscription = Subscription.objects.create(
            email=email, indices=list(indices), language=language, wants_packages=wants_packages
        )
        with translation.override(language):
            link = absolute(reverse("announcements:confirm", args=[subscription.token]))
            body = render_to_string("announcements/mail/confirm.txt", {"link": link, "days": TIME_TO_CONFIRM.days})
            subject = _("Confirm your subscription to index notices")
        subscription.mails.create(recipient=email, subject=subject, body=body)
        request_sending()


def confirm(subscription: Subscription) -> None:
    """An address that is subscribed already takes the new choices, and keeps its link for leaving."""
    with exclusive():
        same_address = Subscription.objects.filter(email=subscription.email)
        if not same_address.filter(pk=subscription.pk, confirmed_at=None).exists():
            return
        standing = same_address.exclude(confirmed_at=None).first() or subscription
        standing.indices, standing.language = subscription.indices, subscription.language
        standing.wants_packages = subscription.wants_packages
        standing.confirmed_at = clock.now()
        standing.save()
        same_address.exclude(pk=standing.pk).delete()


def unsubscribe(subscription: Subscription) -> None:
    """The address is forgotten, with any mail that still waits for it."""
    with exclusive():
        Subscription.objects.filter(email=subscription.email).delete()


def tell_subscribers(notice: Notice) -> None:
    readers = [each for each in Subscription.objects.exclude(confirmed_at=None) if notice.index in each.indices]
    _tell(readers, partial(_letter, notice))


def tell_of_package(package: Package) -> None:
    readers = Subscription.objects.exclude(confirmed_at=None).filter(wants_packages=True)
    _tell(list(readers), partial(_package_letter, package))


def _tell(readers: list[Subscription], write: Callable[[str], tuple[str, str]]) -> None:
    """`write` gives the subject and the body in a language."""
    letters = {language: write(language) for language in {reader.language for reader in readers}}
    OutgoingMail.objects.bulk_create(_addressed(*letters[each.language], each) for each in readers)
    request_sending()


def _letter(notice: Notice, language: str) -> tuple[str, str]:
    with translation.override(language):
        content = notice.content
        context = {
            "content": content,
            "facts": layout.key_facts(content),
            "lines": [layout.change_line(content, change) for change in content.changes[:_MOST_CHANGES]],
            "is_cut": len(content.changes) > _MOST_CHANGES,
            "link": absolute(notice.get_absolute_url()),
        }
        return notice.headline, render_to_string("announcements/mail/notice.txt", context).rstrip()


def _package_letter(package: Package, language: str) -> tuple[str, str]:
    with translation.override(language):
        subject = _("The files of %(day)s are ready") % {"day": package.date}
        if package.version > 1:
            subject = _("The files of %(day)s have a new version") % {"day": package.date}
        context = {
            "package": package,
            "missing": [say(INDICES[slug].name) for slug in package.missing],
            "link": absolute(package.get_absolute_url()),
        }
        return demo_marked(subject), render_to_string("announcements/mail/package.txt", context).rstrip()


def _addressed(subject: str, body: str, reader: Subscription) -> OutgoingMail:
    link = absolute(reverse("announcements:unsubscribe", args=[reader.token]))
    return OutgoingMail(recipient=reader.email, subject=subject, body=f"{body}\n{link}\n", subscription=reader)
