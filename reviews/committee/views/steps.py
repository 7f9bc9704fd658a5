"""The steps that ask for something. A refused one keeps what the user typed."""

from collections.abc import Callable
from typing import Any, TypeVar

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from reviews.committee.forms import steps as forms
from reviews.committee.forms.advice import AnswerForm, ObjectionForm, QuestionForm
from reviews.committee.forms.choices import ChoiceForm
from reviews.committee.forms.publishing import NOW
from reviews.committee.lookup import read_proposal
from reviews.committee.models import Proposal
from reviews.committee.presenting import Desk
from reviews.committee.services import advising, approving, asking, preparing, publishing, starting
from reviews.committee.views.access import takes
from reviews.committee.workflow import Step, bar_to
from reviews.core.access import DeskRequest
from reviews.core.pages import go_to, local_url, render_page, showing_refusal

Form = TypeVar("Form", bound=forms.StepForm)

form_view = require_http_methods(["GET", "POST"])


def _take_step(
    request: DeskRequest, pk: int, form_class: type[Form], act: Callable[[Form], object], done: str, **options: Any
) -> HttpResponse:
    """Show the form, or act on it and go on: to the proposal that `act` returns, to `next`, or to this proposal."""
    proposal = read_proposal(request.user, pk)
    submitted = (request.POST, request.FILES) if request.method == "POST" else ()
    form = form_class(proposal, *submitted, **options)
    back = local_url(request.POST.get("next") or request.GET.get("next"))
    if form.is_valid():
        with showing_refusal(request, form):
            result = act(form)
            messages.success(request, done)
            return go_to(request, result if isinstance(result, Proposal) else back or proposal)
    bar = None if form.is_bound else bar_to(form.step, request.user, proposal)
    context = {"proposal": proposal, "form": form, "bar": bar, "back_to": back}
    return render_page(request, "committee/step.html", context, partial="form")


@takes(Step.OVERRIDE)
@form_view
def choose(request: DeskRequest, pk: int) -> HttpResponse:
    def act(form: ChoiceForm) -> None:
        preparing.choose(request.user, form.proposal, form.seen, form.choice)

    proposal = read_proposal(request.user, pk)
    with showing_refusal(request):
        option = preparing.offered_option(proposal, request.GET.get("option", ""), request.GET.get("code", ""))
        return _take_step(
            request, pk, ChoiceForm, act, _("Applied. This is a new revision: check what has changed."), option=option
        )
    return go_to(request, proposal)


@takes(Step.WITHDRAW)
@form_view
def withdraw(request: DeskRequest, pk: int) -> HttpResponse:
    def act(form: forms.WithdrawForm) -> None:
        starting.withdraw(request.user, form.proposal, form.seen, form.cleaned_data["reason"])

    proposal = read_proposal(request.user, pk)
    if proposal.is_required and not proposal.withdrawal_asked_by_id:
        return _take_step(
            request, pk, forms.WithdrawalRequestForm, act, _("Asked. It stays open until someone confirms.")
        )
    return _take_step(request, pk, forms.WithdrawForm, act, _("Withdrawn."))


@takes(Step.REOPEN)
@form_view
def reopen(request: DeskRequest, pk: int) -> HttpResponse:
    def act(form: forms.ReopenForm) -> None:
        starting.reopen(request.user, form.proposal, form.seen, form.cleaned_data["reason"])

    return _take_step(request, pk, forms.ReopenForm, act, _("Reopened."))


@takes(Step.CORRECT)
@form_view
def correct(request: DeskRequest, pk: int) -> HttpResponse:
    def act(form: forms.CorrectForm) -> Proposal:
        return starting.open_correction(request.user, form.proposal, form.cleaned_data["reason"])

    return _take_step(request, pk, forms.CorrectForm, act, _("The correction is open."))


@takes(Step.ASK_EXCEPTION)
@form_view
def exception(request: DeskRequest, pk: int) -> HttpResponse:
    def act(form: forms.ExceptionForm) -> None:
        given = form.cleaned_data
        approving.request_exception(request.user, form.proposal, form.seen, given["publish_on"], given["reason"])

    return _take_step(request, pk, forms.ExceptionForm, act, _("The exception now waits for an approver’s consent."))


@takes(Step.GIVE_OPINION)
@form_view
def opinion(request: DeskRequest, pk: int) -> HttpResponse:
    def act(form: forms.OpinionForm) -> None:
        given = form.cleaned_data
        advising.record_opinion(request.user, form.proposal, form.seen, given["stance"], given["comment"])

    has_objected = Desk(read_proposal(request.user, pk), request.user).has_objected
    return _take_step(request, pk, forms.OpinionForm, act, _("Your opinion is on record."), has_objected=has_objected)


@takes(Step.OBJECT_TO_CHANGE)
@form_view
def object_to_change(request: DeskRequest, pk: int) -> HttpResponse:
    def act(form: ObjectionForm) -> None:
        given = form.cleaned_data
        advising.object_to_change(request.user, form.proposal, form.seen, given["item"], given["reason"])

    initial = {"item": request.GET.get("item")}
    return _take_step(request, pk, ObjectionForm, act, _("Your objection is on record."), initial=initial)


@takes(Step.ASK_QUESTION)
@form_view
def ask(request: DeskRequest, pk: int) -> HttpResponse:
    def act(form: QuestionForm) -> None:
        asking.ask(request.user, form.proposal, form.cleaned_data["text"], form.cleaned_data["item"])

    initial = {"item": request.GET.get("item")}
    return _take_step(request, pk, QuestionForm, act, _("Your question now waits for staff."), initial=initial)


@takes(Step.ANSWER_QUESTION)
@form_view
def answer(request: DeskRequest, pk: int) -> HttpResponse:
    def act(form: AnswerForm) -> None:
        asking.answer(request.user, form.asked, form.cleaned_data["text"])

    try:
        asked = get_object_or_404(read_proposal(request.user, pk).questions, pk=int(request.GET.get("question", "")))
    except ValueError:
        raise Http404 from None
    return _take_step(request, pk, AnswerForm, act, _("Your answer is on record."), asked=asked)


@takes(Step.DECLARE_CONFLICT)
@form_view
def conflict(request: DeskRequest, pk: int) -> HttpResponse:
    def act(form: forms.ConflictForm) -> None:
        advising.declare_conflict(request.user, form.proposal, form.cleaned_data["interest"])

    return _take_step(request, pk, forms.ConflictForm, act, _("You are recused from this proposal."))


@takes(Step.ATTACH_MINUTES)
@form_view
def minutes(request: DeskRequest, pk: int) -> HttpResponse:
    def act(form: forms.MinutesForm) -> None:
        given = form.cleaned_data
        attached = (file.name, file.read()) if (file := given["file"]) else ("", b"")
        advising.attach_minutes(request.user, form.proposal, given["held_on"], given["text"], *attached)

    return _take_step(request, pk, forms.MinutesForm, act, _("The minutes are attached."))


@takes(Step.APPROVE)
@form_view
def approve(request: DeskRequest, pk: int) -> HttpResponse:
    def act(form: forms.ApproveForm) -> None:
        given = form.cleaned_data
        approving.approve(request.user, form.proposal, form.seen, given["comment"], given["words"], given["objections"])

    return _take_step(request, pk, forms.ApproveForm, act, _("Approved."))


@takes(Step.SEND_BACK)
@form_view
def send_back(request: DeskRequest, pk: int) -> HttpResponse:
    def act(form: forms.SendBackForm) -> None:
        approving.send_back(request.user, form.proposal, form.seen, form.cleaned_data["reason"])

    return _take_step(request, pk, forms.SendBackForm, act, _("Sent back to staff."))


@takes(Step.PUBLISH)
@form_view
def publish(request: DeskRequest, pk: int) -> HttpResponse:
    def act(form: forms.PublishForm) -> None:
        if form.moment:
            publishing.schedule_release(request.user, form.seen_together, form.moment)
        else:
            publishing.publish(request.user, form.seen_together)

    is_for_later = request.POST.get("release_at") and request.POST.get("when") != NOW
    done = _("The release time is set.") if is_for_later else _("Published.")
    return _take_step(request, pk, forms.PublishForm, act, done)
