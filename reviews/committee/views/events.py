"""Market events, and what each does to the indices."""

from dataclasses import dataclass
from datetime import date

from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from calculation.holdings import Change
from calculation.index import Index
from calculation.registry import INDICES
from reviews.committee.happenings import Happening, happenings
from reviews.committee.lookup import log_reading
from reviews.committee.models import Proposal, ProposalFact
from reviews.core.access import DeskRequest, role_required
from reviews.core.pages import paginate
from reviews.core.roles import INSIDERS
from reviews.indices.situations import official_situation
from reviews.market.known import load_calendar

# A longer list is a day's batch, of which only this event's stocks are shown.
BATCH = 6


@dataclass(frozen=True)
class Effect:
    index: Index
    was_constituent: bool
    proposals: list[tuple[Proposal, list[Change]]]


@role_required(*INSIDERS)
@require_safe
def event_list(request: DeskRequest) -> HttpResponse:
    links = ProposalFact.objects.filter(proposal__in=Proposal.objects.restrict(request.user))
    known = happenings(links.values_list("ref", flat=True).distinct())
    page = paginate(request, sorted(known.values(), key=lambda each: (each.day, each.ref), reverse=True))
    latest = {
        (link.ref, link.proposal.index): link.proposal
        for link in links.filter(ref__in=[each.ref for each in page]).select_related("proposal").order_by("proposal")
    }
    rows = [(happening, [latest.get((happening.ref, slug)) for slug in INDICES]) for happening in page]
    return render(request, "committee/events.html", {"page": page, "rows": rows, "indices": INDICES.values()})


@role_required(*INSIDERS)
@require_safe
def event(request: DeskRequest, ref: str) -> HttpResponse:
    if (happening := happenings([ref]).get(ref)) is None:
        raise Http404
    proposals = Proposal.objects.restrict(request.user).filter(facts__ref=ref).select_related("revision").order_by("id")
    for proposal in proposals:
        log_reading(request.user, proposal)
    eve = load_calendar().previous(happening.day)
    effects = [_effect(index, happening, eve, list(proposals)) for index in INDICES.values()]
    return render(request, "committee/event.html", {"happening": happening, "effects": effects})


def _effect(index: Index, happening: Happening, eve: date, proposals: list[Proposal]) -> Effect:
    own = [(each, _changes(each, happening)) for each in proposals if each.index == index.slug]
    return Effect(index, happening.code in official_situation(index).holdings(eve), own)


def _changes(proposal: Proposal, happening: Happening) -> list[Change]:
    changes = list(proposal.revision.outcome.changes) if proposal.revision else []
    return changes if len(changes) <= BATCH else [each for each in changes if each.code in happening.codes]
