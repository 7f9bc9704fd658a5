"""What has left the office since the start of a day, and what has yet to."""

from dataclasses import dataclass
from datetime import date

from django.db.models import Count, Q

from calculation.index import Index
from calculation.registry import INDICES
from reviews.announcements.models import Notice, OutgoingMail, Package
from reviews.committee.models import Proposal
from reviews.core.models import User


@dataclass(frozen=True)
class Mailing:
    """The mails with one subject. `retrying` have failed and will be tried again, and `given_up` will not."""

    subject: str
    sent: int
    queued: int
    retrying: int
    given_up: int


@dataclass(frozen=True)
class Deliveries:
    """`package` is the day's latest version, or else the last day's that has one."""

    notices: list[Notice]
    scheduled: list[Proposal]
    package: Package | None
    mailings: list[Mailing]

    @property
    def missing_from_package(self) -> list[Index]:
        return [INDICES[slug] for slug in self.package.missing] if self.package else []


def deliveries_since(day: date, user: User) -> Deliveries:
    return Deliveries(
        list(Notice.objects.filter(published_at__date__gte=day).headlines()),
        list(Proposal.objects.restrict(user).exclude(release_at=None).order_by("release_at", "id")),
        Package.objects.filter(date__lte=day).headlines().last(),
        _mailings(day),
    )


def _mailings(day: date) -> list[Mailing]:
    unsent = Q(due_at__isnull=False)
    mails = OutgoingMail.objects.filter(Q(created_at__date__gte=day) | Q(sent_at__date__gte=day) | unsent)
    counted = mails.values("subject").annotate(
        sent=Count("sent_at"),
        queued=Count("pk", filter=unsent & Q(last_error="")),
        retrying=Count("pk", filter=unsent & ~Q(last_error="")),
        given_up=Count("pk", filter=Q(due_at=None, sent_at=None)),
    )
    return [Mailing(**row) for row in counted.order_by("subject")]
