"""Market events, and what each does to the indices."""

from dataclasses import dataclass

from django.contrib import messages
from django.core.exceptions import BadRequest
from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_POST, require_safe

from calculation.index import Index
from calculation.registry import INDICES
from reviews.committee import walks
from reviews.committee.forms import together
from reviews.committee.happenings import Happening, happenings
from reviews.committee.lookup import log_reading
from reviews.committee.models import Proposal, ProposalFact
from reviews.committee.presenting import Desk
from reviews.committee.rows import ChangeRow, WarningRow
from reviews.committee.views.access import takes
from reviews.committee.workflow import Step
from reviews.core.access import DeskRequest, role_required
from reviews.core.encoding import digest
from reviews.core.pages import go_to, paginate, render_page, showing_refusal
from reviews.core.roles import INSIDERS
from reviews.indices.situations import official_situation
from reviews.market.known import load_calendar

# A longer list of changes is a day's batch.
BATCH = 6


@dataclass(frozen=True)
class Effect:
    index: Index
    was_constituent: bool
    proposals: list[tuple[Desk, list[ChangeRow]]]


@dataclass(frozen=True)
class Walk:
    """The event that was asked for, all the events of its page, and their proposals."""

    happening: Happening
    events: list[Happening]
    proposals: list[Proposal]


@role_required(*INSIDERS)
@require_safe
def event_list(request: DeskRequest) -> HttpResponse:
    links = ProposalFact.objects.filter(proposal__in=Proposal.objects.restrict(request.user))
    known = happenings(links.values_list("ref", flat=True).distinct())
    page = paginate(request, sorted(known.values(), key=lambda event: (event.day, event.ref), reverse=True))
    latest = {
        (link.ref, link.proposal.index): link.proposal
        for link in links.filter(ref__in=[event.ref for event in page]).select_related("proposal").order_by("proposal")
    }
    rows = [(happening, [latest.get((happening.ref, slug)) for slug in INDICES]) for happening in page]
    return render(request, "committee/events.html", {"page": page, "rows": rows, "indices": INDICES.values()})


@role_required(*INSIDERS)
@require_safe
def event(request: DeskRequest, ref: str) -> HttpResponse:
    return render(request, "committee/event.html", _page(request, _read_event(request, ref)))


@takes(Step.CHECK)
@require_POST
def check_together(request: DeskRequest, ref: str) -> HttpResponse:
    return _take_together(request, ref, together.CheckTogetherForm)


@takes(Step.GIVE_OPINION)
@require_POST
def opinion_together(request: DeskRequest, ref: str) -> HttpResponse:
    return _take_together(request, ref, together.OpinionTogetherForm)


@takes(Step.APPROVE)
@require_POST
def approve_together(request: DeskRequest, ref: str) -> HttpResponse:
    return _take_together(request, ref, together.ApproveTogetherForm)


@takes(Step.PUBLISH)
@require_POST
def publish_together(request: DeskRequest, ref: str) -> HttpResponse:
    return _take_together(request, ref, together.PublishTogetherForm)


def _take_together(request: DeskRequest, ref: str, form_class: type[together.TogetherForm]) -> HttpResponse:
    """Take the step on the proposals that were on the user's screen, and no others. A refused form keeps its input."""
    walk = _read_event(request, ref)
    shown = [proposal for proposal in walk.proposals if form_class.revision_field(proposal) in request.POST]
    if not shown:
        raise BadRequest("The form names none of this event's proposals.")
    form = form_class(shown, request.POST)
    if form.is_valid():
        with showing_refusal(request, form):
            form.take(request.user)
            messages.success(request, form.done)
            return go_to(request, "committee:event", ref)
    # Read afresh: a step that was rolled back has left its traces on the objects.
    context = _page(request, _read_event(request, ref)) | {"forms": [form], "form": form}
    return render_page(request, "committee/event.html", context, partial="form")


def _read_event(request: DeskRequest, ref: str) -> Walk:
    if (happening := happenings([ref]).get(ref)) is None:
        raise Http404
    events = walks.walked_with(happening)
    proposals = list(walks.proposals_of(request.user, events))
    for proposal in proposals:
        log_reading(request.user, proposal)
    return Walk(happening, events, proposals)


def _page(request: DeskRequest, walk: Walk) -> dict[str, object]:
    desks = [Desk(proposal, request.user) for proposal in walk.proposals]
    ready = {form.step: walks.ready_for(form.step, request.user, walk.proposals) for form in together.FORMS}
    under_way = [desk for desk in desks if desk.is_under_way]
    wordings = {desk.wording.text: desk.wording for desk in under_way}
    return {
        "happening": walk.happening,
        "events": walk.events,
        "listed": walk.proposals,
        "under_way": under_way,
        "effects": [_effect(index, walk, desks) for index in INDICES.values()],
        "warnings": _each_warning_once(under_way),
        "forms": [form(ready[form.step]) for form in together.FORMS if ready[form.step]],
        "wordings": [] if any(ready.values()) else wordings.values(),
        "to_approve": ready[Step.APPROVE],
    }


def _effect(index: Index, walk: Walk, desks: list[Desk]) -> Effect:
    held = official_situation(index).holdings(load_calendar().previous(walk.happening.day))
    codes = {code for event in walk.events for code in event.codes}
    own = [(desk, _rows(desk, codes)) for desk in desks if desk.proposal.index == index.slug]
    return Effect(index, any(event.code in held for event in walk.events), own)


def _rows(desk: Desk, codes: set[str]) -> list[ChangeRow]:
    """All that people are still to sign for. Of a long batch that is settled, only this event's stocks."""
    if desk.is_under_way or len(desk.changes) <= BATCH:
        return desk.changes
    return [row for row in desk.changes if row.change.code in codes]


def _each_warning_once(desks: list[Desk]) -> list[WarningRow]:
    """Of a warning that several proposals share, the row of one that has not acknowledged it, if there is one."""
    rows: dict[str, WarningRow] = {}
    for desk in desks:
        for row in [*desk.warnings, *desk.remote_warnings]:
            if (key := digest(row.caution)) not in rows or not row.tick.check:
                rows[key] = row
    return list(rows.values())
