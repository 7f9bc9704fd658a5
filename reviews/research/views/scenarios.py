"""What-if scenarios."""

from collections.abc import Callable

from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from calculation.messages import message
from calculation.reviewing.supposing import Assumption
from reviews.committee.lookup import log_reading, read_proposal
from reviews.core.access import DeskRequest, role_required
from reviews.core.models import User
from reviews.core.pages import paginate, showing_refusal
from reviews.core.roles import INSIDERS
from reviews.research import scenarios
from reviews.research.assumptions import Offer
from reviews.research.comparison import Comparison, Side
from reviews.research.models import Scenario
from reviews.research.runs import calculated_reviews, outcome_of
from reviews.research.views.rankings import show_ranking, show_sectors

_REVIEWS_OFFERED = 6
read_or_post = require_http_methods(["GET", "HEAD", "POST"])


@role_required(*INSIDERS)
@require_safe
def scenario_list(request: DeskRequest) -> HttpResponse:
    context = {
        "page": paginate(request, _headlines(request.user)),
        "reviews": calculated_reviews(request.user)[:_REVIEWS_OFFERED],
    }
    return render(request, "research/scenarios.html", context)


@role_required(*INSIDERS)
@read_or_post
def what_if(request: DeskRequest, pk: int) -> HttpResponse:
    proposal, user = read_proposal(request.user, pk), request.user
    can_be_varied = scenarios.can_be_varied(proposal)
    may_start = can_be_varied and user.has_role(*scenarios.AUTHORS)
    offer = Offer(proposal.current_revision, outcome_of(proposal.current_revision), request.POST) if may_start else None
    if started := _submitted(
        request, offer, lambda assumption: scenarios.start(user, proposal.current_revision, assumption)
    ):
        return redirect(started)
    page = paginate(request, _headlines(user).filter(revision__proposal=proposal))
    context = {"proposal": proposal, "can_be_varied": can_be_varied, "offer": offer, "page": page}
    return render(request, "research/what_if.html", context)


@role_required(*INSIDERS)
@read_or_post
def scenario(request: DeskRequest, pk: int) -> HttpResponse:
    found = _read(request.user, pk)
    outcome = scenarios.outcome_of(found)
    offer = Offer(found.revision, outcome, request.POST, found.assumptions) if found.author == request.user else None
    if _submitted(request, offer, lambda assumption: scenarios.assume(request.user, found, assumption)):
        return redirect(found)
    official = Side(message("Official (revision %(number)s)", number=found.revision.number), outcome_of(found.revision))
    comparison = Comparison(official, Side(message("Scenario"), outcome))
    return render(request, "research/scenario.html", {"scenario": found, "offer": offer, "comparison": comparison})


@role_required(*INSIDERS)
@require_safe
def ranking(request: DeskRequest, pk: int) -> HttpResponse:
    found = _read(request.user, pk)
    index = found.revision.proposal.rules
    return show_ranking(
        request, "research/scenario_ranking.html", index, scenarios.outcome_of(found), f"scenario-{pk}", scenario=found
    )


@role_required(*INSIDERS)
@require_safe
def sectors(request: DeskRequest, pk: int, extension: str = "") -> HttpResponse:
    found = _read(request.user, pk)
    index, context = found.revision.proposal.rules, {"base": "research/scenario_base.html", "scenario": found}
    return show_sectors(request, index, scenarios.outcome_of(found), f"scenario-{pk}-sectors", extension, context)


@role_required(*scenarios.AUTHORS)
@require_POST
def retract(request: DeskRequest, pk: int) -> HttpResponse:
    found = _read(request.user, pk)
    with showing_refusal(request):
        scenarios.retract(request.user, found, request.POST.get("assumption", ""))
    return redirect(found)


@role_required(*scenarios.AUTHORS)
@require_POST
def delete(request: DeskRequest, pk: int) -> HttpResponse:
    found = _read(request.user, pk)
    with showing_refusal(request):
        scenarios.delete(request.user, found)
        messages.success(request, _("The scenario is deleted."))
    return redirect("research:scenarios")


def _read(user: User, pk: int) -> Scenario:
    found = get_object_or_404(scenarios.visible_to(user), pk=pk)
    log_reading(user, found.revision.proposal)
    return found


def _headlines(user: User) -> QuerySet[Scenario]:
    return scenarios.visible_to(user).defer("packed_outcome", "revision__packed_outcome", "revision__stored_inputs")


def _submitted(request: DeskRequest, offer: Offer | None, take: Callable[[Assumption], Scenario]) -> Scenario | None:
    if offer is None or request.method != "POST":
        return None
    form = next((form for form in offer.forms if form.is_bound), None)
    if form is None:
        messages.error(request, _("That assumption is no longer open. Choose from those on this page."))
    elif form.is_valid():
        with showing_refusal(request, form):
            return take(form.assumption())
    return None
