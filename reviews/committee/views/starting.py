"""Staff open a proposal themselves."""

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods

from reviews.committee.forms.starting import ReviewForm, UncoveredForm
from reviews.committee.models.proposal import State
from reviews.committee.offers import offers
from reviews.committee.services import preparing, starting
from reviews.core.access import DeskRequest, role_required
from reviews.core.pages import showing_refusal
from reviews.core.roles import Role


@role_required(Role.STAFF)
@require_http_methods(["GET", "POST"])
def new(request: DeskRequest) -> HttpResponse:
    is_review, on_offer = "review" in request.POST, offers()
    review = ReviewForm(request.POST if is_review else None, on_offer=on_offer)
    uncovered = UncoveredForm(None if is_review else request.POST or None, on_offer=on_offer)
    if review.is_valid():
        with showing_refusal(request, review):
            proposal = starting.open_review(request.user, *review.chosen)
            if proposal.state == State.DUE:
                preparing.calculate(request.user, proposal, proposal.revision_number)
            return redirect(proposal)
    if uncovered.is_valid():
        with showing_refusal(request, uncovered):
            return redirect(starting.open_uncovered(request.user, **uncovered.cleaned_data))
    return render(request, "committee/new.html", {"review": review, "uncovered": uncovered, "offers": on_offer})
