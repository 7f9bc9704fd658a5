"""Reading proposals."""

from datetime import date

from django.db.models import Case, F, When
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from reviews.committee.filters import ProposalFilter
from reviews.committee.lookup import read_proposal
from reviews.committee.models import Proposal
from reviews.committee.models.proposal import OPEN, State
from reviews.committee.presenting import Desk
from reviews.core import audit
from reviews.core.access import DeskRequest, role_required
from reviews.core.pages import paginate, render_page
from reviews.core.roles import INSIDERS
from reviews.exports.downloads import download


@role_required(*INSIDERS)
@require_safe
def proposal_list(request: DeskRequest) -> HttpResponse:
    deadline = Case(When(state=State.WATCHING, then=date.max), When(state__in=OPEN, then=F("announce_by")))
    proposals = Proposal.objects.restrict(request.user).order_by(
        deadline.asc(nulls_last=True), "-effective_date", "-id"
    )
    chosen = ProposalFilter(request.GET, proposals)
    page = paginate(request, chosen.qs)
    context = {"filter": chosen, "page": page, "listed": page}
    return render_page(request, "committee/list.html", context, partial="results")


@role_required(*INSIDERS)
@require_safe
def detail(request: DeskRequest, pk: int) -> HttpResponse:
    proposal = read_proposal(request.user, pk)
    return render(request, "committee/detail.html", {"proposal": proposal, "desk": Desk(proposal, request.user)})


@role_required(*INSIDERS)
@require_safe
def record(request: DeskRequest, pk: int) -> HttpResponse:
    proposal = read_proposal(request.user, pk)
    context = {
        "proposal": proposal,
        "revisions": proposal.revisions.defer("packed_outcome").select_related("prepared_by").reverse(),
        "page": paginate(request, audit.entries_about(proposal).reverse(), per_page=100),
    }
    return render(request, "committee/record.html", context)


@role_required(*INSIDERS)
@require_safe
def minutes_file(request: DeskRequest, pk: int, minutes_pk: int) -> HttpResponse:
    minutes = get_object_or_404(read_proposal(request.user, pk).minutes.exclude(file_name=""), pk=minutes_pk)
    return download(bytes(minutes.content), minutes.file_name)
