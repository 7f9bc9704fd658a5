"""The steps that take one click."""

from collections.abc import Callable
from datetime import date

from django.core.exceptions import BadRequest
from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_POST

from reviews.committee.forms.steps import LONGEST_TEXT
from reviews.committee.lookup import read_proposal
from reviews.committee.models import Proposal
from reviews.committee.presenting import Desk
from reviews.committee.services import approving, checking, preparing, publishing, starting
from reviews.committee.views.access import takes
from reviews.committee.workflow import Step
from reviews.core.access import DeskRequest
from reviews.core.pages import go_to, showing_refusal, wants_fragment


def _seen(request: DeskRequest) -> int:
    try:
        return int(request.POST["revision"])
    except (KeyError, ValueError):
        raise BadRequest("The form names no revision.") from None


def _press(request: DeskRequest, pk: int, step: Callable[..., object], *arguments: object) -> HttpResponse:
    proposal = read_proposal(request.user, pk)
    with showing_refusal(request):
        step(request.user, proposal, _seen(request), *arguments)
    return go_to(request, proposal)


@takes(Step.CALCULATE)
@require_POST
def calculate(request: DeskRequest, pk: int) -> HttpResponse:
    return _press(request, pk, preparing.calculate)


@takes(Step.UNDO_OVERRIDE)
@require_POST
def undo_choice(request: DeskRequest, pk: int) -> HttpResponse:
    return _press(request, pk, preparing.undo_choice, request.POST.get("choice", ""))


@takes(Step.CANCEL_RELEASE)
@require_POST
def cancel_release(request: DeskRequest, pk: int) -> HttpResponse:
    return _press(request, pk, publishing.cancel_release)


@takes(Step.CONFIRM_WITHDRAWAL)
@require_POST
def confirm_withdrawal(request: DeskRequest, pk: int) -> HttpResponse:
    return _press(request, pk, starting.confirm_withdrawal)


@takes(Step.KEEP)
@require_POST
def keep(request: DeskRequest, pk: int) -> HttpResponse:
    return _press(request, pk, starting.keep)


@takes(Step.CONSENT)
@require_POST
def consent(request: DeskRequest, pk: int) -> HttpResponse:
    try:
        publish_on = date.fromisoformat(request.POST.get("publish_on", ""))
    except ValueError:
        raise BadRequest("The form names no day.") from None
    return _press(request, pk, approving.consent_to_exception, publish_on)


@takes(Step.UNDO_CHECK)
@require_POST
def undo_check(request: DeskRequest, pk: int) -> HttpResponse:
    return _press(request, pk, checking.undo_check, request.POST.get("item", ""))


@takes(Step.CHECK)
@require_POST
def check(request: DeskRequest, pk: int) -> HttpResponse:
    """Ticking one item redraws only its cell and the count, until the last one moves the proposal on."""
    proposal = read_proposal(request.user, pk)
    items = request.POST.getlist("item")
    with showing_refusal(request):
        if "all_changes" in request.POST:
            checking.check_changes(request.user, proposal, _seen(request))
        else:
            checking.check(request.user, proposal, _seen(request), items, request.POST.get("note", "")[:LONGEST_TEXT])
        if wants_fragment(request) and len(items) == 1 and proposal.state == Proposal.State.CALCULATED:
            desk = Desk(proposal, request.user)
            return render(request, "committee/_ticked.html", {"desk": desk, "tick": desk.tick(items[0])})
    return go_to(request, proposal)
