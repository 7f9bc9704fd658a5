"""What waits for whom, and what falls due when."""

from dataclasses import dataclass
from datetime import date
from typing import cast

from django.db.models import Exists, OuterRef, Q, QuerySet

from calculation.index import Index
from calculation.messages import Message, message
from calculation.registry import INDICES
from reviews.committee.models import Check, Conflict, NoticeException, Opinion, Proposal, Revision
from reviews.committee.models.proposal import UNDER_WAY, Kind, State
from reviews.committee.scanning import scheduled_reviews
from reviews.committee.signals import chores_requested
from reviews.core import clock
from reviews.core.models import User
from reviews.core.roles import Role
from reviews.indices.situations import calendar_situation
from reviews.market.known import load_calendar

# A deadline this many business days away, or fewer, shows on every page.
URGENT_DAYS = 3


@dataclass(frozen=True)
class Deadline:
    day: date
    index: Index
    what: Message
    proposal: Proposal | None = None


@dataclass(frozen=True)
class Chore:
    """Something other than a proposal that waits for someone."""

    what: Message
    address: str


def chores_for(user: User) -> list[Chore]:
    answers = [cast(list[Chore], chores) for _receiver, chores in chores_requested.send(User, user=user)]
    return [chore for chores in answers for chore in chores]


def waiting_for(user: User) -> QuerySet[Proposal]:
    turns = Q(pk=None)
    recused = Exists(
        Conflict.objects.filter(Q(proposal=OuterRef("pk")) | Q(proposal=OuterRef("corrects")), member=user)
    )
    if user.has_role(Role.STAFF):
        turns |= Q(state__in=[State.DUE, State.BLOCKED, State.CALCULATED]) | Q(state=State.APPROVED, release_at=None)
    if user.has_role(Role.COMMITTEE):
        heard = Exists(Opinion.objects.filter(revision=OuterRef("revision"), member=user))
        consulted = Q(state=State.IN_COMMITTEE) | Q(Exists(Opinion.objects.filter(revision=OuterRef("revision"))))
        turns |= Q(state__in=[State.IN_COMMITTEE, State.CHECKED]) & consulted & ~heard & ~recused
    if user.has_role(Role.APPROVER):
        prepared = Exists(Revision.objects.filter(proposal=OuterRef("pk"), prepared_by=user))
        checked = Exists(Check.objects.filter(revision=OuterRef("revision"), checked_by=user))
        asked = NoticeException.objects.filter(consented_by=None, publish_on__gte=clock.today())
        needs_consent = Q(state__in=UNDER_WAY) & Exists(asked.filter(revision=OuterRef("revision")))
        turns |= (Q(state=State.CHECKED) | needs_consent) & ~prepared & ~checked & ~recused
    return Proposal.objects.restrict(user).filter(turns).order_by("announce_by", "id")


def people_awaited(proposal: Proposal) -> list[User]:
    if not proposal.is_open or proposal.state == State.WATCHING:
        return []
    people = User.with_role(Role.STAFF, Role.APPROVER, Role.COMMITTEE).prefetch_related("groups")
    return [user for user in people if waiting_for(user).filter(pk=proposal.pk).exists()]


def urgent(user: User) -> QuerySet[Proposal]:
    """Near or past their deadline, with no release time set."""
    horizon = load_calendar().after(clock.today(), URGENT_DAYS)
    return Proposal.objects.restrict(user).with_deadline().filter(announce_by__lte=horizon, release_at=None)


def next_deadlines() -> list[Deadline]:
    """For insiders: open and published proposals' dates, and those of the reviews that are still to open."""
    today = clock.today()
    published = Proposal.objects.filter(state=State.PUBLISHED, effective_date__gt=today).exclude(kind=Kind.STATEMENT)
    unpublished = Proposal.objects.with_deadline()
    deadlines = [
        *(Deadline(each.announce_by, each.rules, message("Last day to publish"), each) for each in unpublished),
        *(Deadline(each.effective_date, each.rules, message("Takes effect"), each) for each in published),
        *coming_base_dates(),
    ]
    return sorted((deadline for deadline in deadlines if deadline.day >= today), key=lambda deadline: deadline.day)


def coming_base_dates() -> list[Deadline]:
    """Each index's next base date. These follow from the guidebooks, so anyone may know them."""
    today = clock.today()
    deadlines = []
    for index in INDICES.values():
        timings = scheduled_reviews(index, calendar_situation(index), (today.year, today.year + 1))
        if day := min((each.base_date for each in timings if each.base_date and each.base_date > today), default=None):
            deadlines.append(Deadline(day, index, message("Base date of the periodic review")))
    return sorted(deadlines, key=lambda deadline: deadline.day)
