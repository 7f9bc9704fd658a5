"""The proposals that go through the workflow together: those of one event, or of the splits of one ex-date."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from django.db.models import QuerySet

from reviews.committee.happenings import Happening, happenings
from reviews.committee.models import Proposal, ProposalFact
from reviews.committee.models.proposal import UNDER_WAY
from reviews.committee.workflow import Step, is_awaited, may_take
from reviews.core.models import User


@dataclass(frozen=True)
class Group:
    """Proposals of a to-do list, under the event on whose page they are dealt with together, if there is one."""

    happening: Happening | None
    proposals: list[Proposal]


def walked_with(happening: Happening) -> list[Happening]:
    """The events on this one's page: itself and, for a split, the others of its ex-date that touch an index."""
    if not happening.is_split:
        return [happening]
    known = happenings(ProposalFact.objects.values_list("ref", flat=True)) | {happening.ref: happening}
    return sorted((other for other in known.values() if other.walk == happening.walk), key=lambda other: other.code)


def proposals_of(user: User, events: Sequence[Happening]) -> QuerySet[Proposal]:
    linked = ProposalFact.objects.filter(ref__in=[event.ref for event in events]).values("proposal")
    return Proposal.objects.restrict(user).filter(pk__in=linked).select_related("revision").order_by("id")


def ready_for(step: Step, user: User, proposals: Sequence[Proposal]) -> list[Proposal]:
    """Those that wait for this step, and on which this person may take it."""
    return [
        proposal
        for proposal in proposals
        if not proposal.release_at and may_take(step, user, proposal) and is_awaited(step, user, proposal)
    ]


def grouped(proposals: Sequence[Proposal]) -> list[Group]:
    """In the same order, but with each under its event if that has several proposals under way."""
    links = ProposalFact.objects.filter(proposal__state__in=UNDER_WAY).order_by("id")
    known = happenings(links.values_list("ref", flat=True))
    events: defaultdict[int, dict[str, Happening]] = defaultdict(dict)
    for pk, ref in links.values_list("proposal", "ref"):
        if ref in known:
            events[pk].setdefault(known[ref].walk, known[ref])
    sizes = Counter(walk for own in events.values() for walk in own)

    groups: dict[str | int, Group] = {}
    for proposal in proposals:
        shared = next((event for walk, event in events[proposal.pk].items() if sizes[walk] > 1), None)
        groups.setdefault(shared.walk if shared else proposal.pk, Group(shared, [])).proposals.append(proposal)
    return list(groups.values())
