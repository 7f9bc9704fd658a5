"""What waits for whom, and what falls due when."""

from dataclasses import dataclass
from datetime import date
from typing import cast

from django.db.models import QuerySet

from calculation.index import Index
from calculation.messages import Message, message
from calculation.registry import INDICES
from reviews.committee.models import Proposal
from reviews.committee.models.proposal import Kind, State
from reviews.committee.scanning import scheduled_reviews
from reviews.committee.signals import chores_requested
from reviews.committee.workflow import is_turn_of, turns_of
from reviews.core import clock
from reviews.core.models import User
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
    """This person's to-do list, soonest deadline first."""
    visible = Proposal.objects.restrict(user)
    turns = [proposal.pk for proposal in visible.unfinished() if is_turn_of(user, proposal)]
    return visible.filter(pk__in=turns).order_by("announce_by", "id")


def people_awaited(proposal: Proposal) -> list[User]:
    """Those whose to-do lists hold the proposal."""
    proposal = Proposal.objects.get(pk=proposal.pk)
    roles = {role for role, _step in turns_of(proposal)}
    return [user for user in User.with_role(*roles).prefetch_related("groups") if is_turn_of(user, proposal)]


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
