"""A meeting's pages. A refused form keeps what the user typed."""

from collections.abc import Callable

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from calculation.messages import message
from reviews.committee.presenting import Desk
from reviews.core import audit
from reviews.core.access import DeskRequest, role_required
from reviews.core.pages import go_to, page_with_form, paginate, posted, showing_refusal
from reviews.core.roles import INSIDERS, Role
from reviews.exports.downloads import download
from reviews.meetings import forms, minutes, services
from reviews.meetings.attendance import attendance_of
from reviews.meetings.lookup import read_meeting
from reviews.meetings.models import Meeting
from reviews.meetings.workflow import KEEPERS, Step, bar_to, next_step


@role_required(*INSIDERS)
@require_safe
def meeting_list(request: DeskRequest) -> HttpResponse:
    meetings = Meeting.objects.restrict(request.user).select_related("chair").prefetch_related("items__proposal")
    return render(request, "meetings/list.html", {"page": paginate(request, meetings.order_by("-held_on", "-id"))})


@role_required(*INSIDERS)
@require_safe
def detail(request: DeskRequest, pk: int) -> HttpResponse:
    meeting = read_meeting(request.user, pk)
    agenda = meeting.agenda
    context = {
        "meeting": meeting,
        "agenda": [(item, Desk(item.proposal, request.user)) for item in agenda],
        "listed": [item.proposal for item in agenda],
        "is_embargoed": any(item.proposal.is_embargoed for item in agenda),
        "attendance": attendance_of(meeting),
        "minutes": minutes.recorded(meeting),
        "may": {step: bar_to(step, request.user, meeting) is None for step in Step},
        "next_step": next_step(request.user, meeting),
        "log": audit.entries_about(meeting).reverse(),
    }
    return render(request, "meetings/detail.html", context)


@role_required(*INSIDERS)
@require_safe
def pack(request: DeskRequest, pk: int) -> HttpResponse:
    from reviews.meetings import documents  # ReportLab is slow to load, and few requests need it

    meeting = read_meeting(request.user, pk)
    content = documents.pack(meeting, request.user)
    revisions = [(item.proposal_id, item.proposal.revision_number) for item in meeting.agenda]
    audit.record(request.user, "meeting.pack", meeting, message("Downloaded the meeting pack."), revisions=revisions)
    return download(content, f"meeting-{meeting.held_on}-pack.pdf")


@role_required(*INSIDERS)
@require_safe
def minutes_file(request: DeskRequest, pk: int) -> HttpResponse:
    from reviews.meetings import documents

    meeting = read_meeting(request.user, pk)
    if meeting.state != Meeting.State.MINUTED:
        raise Http404
    return download(documents.recorded_minutes(meeting, request.user), f"meeting-{meeting.held_on}-minutes.pdf")


@role_required(Role.STAFF)
@page_with_form
def call(request: DeskRequest) -> HttpResponse:
    form = forms.CallForm(None, posted(request))
    if form.is_valid():
        with showing_refusal(request, form):
            meeting = services.call(request.user, **form.cleaned_data)
            messages.success(request, _("The meeting is called."))
            return go_to(request, meeting)
    return render(request, "meetings/step.html", {"form": form})


@role_required(*KEEPERS)
@page_with_form
def change(request: DeskRequest, pk: int) -> HttpResponse:
    def act() -> None:
        services.change(request.user, meeting, **form.cleaned_data)

    meeting = read_meeting(request.user, pk)
    form = forms.ChangeForm(meeting, posted(request))
    return _take(request, Step.CHANGE, meeting, form, act, _("The meeting is changed."))


@role_required(*KEEPERS)
@page_with_form
def cancel(request: DeskRequest, pk: int) -> HttpResponse:
    def act() -> None:
        services.cancel(request.user, meeting, form.cleaned_data["reason"])

    meeting = read_meeting(request.user, pk)
    form = forms.CancelForm(posted(request))
    return _take(request, Step.CANCEL, meeting, form, act, _("This meeting was called off."))


@role_required(*KEEPERS)
@page_with_form
def record_attendance(request: DeskRequest, pk: int) -> HttpResponse:
    def act() -> None:
        services.record_attendance(request.user, meeting, form.people)

    meeting = read_meeting(request.user, pk)
    form = forms.AttendanceForm(meeting, posted(request))
    return _take(request, Step.RECORD_ATTENDANCE, meeting, form, act, _("The attendance is on record."))


@role_required(*KEEPERS)
@page_with_form
def record_minutes(request: DeskRequest, pk: int) -> HttpResponse:
    def act() -> None:
        services.record_minutes(request.user, meeting, form.discussion, form.cleaned_data["seen"])

    meeting = read_meeting(request.user, pk)
    form = forms.MinutesForm(meeting, posted(request))
    done = _("The minutes are on record.")
    return _take(request, Step.RECORD_MINUTES, meeting, form, act, done, template="meetings/minutes.html")


def _take(
    request: DeskRequest,
    step: Step,
    meeting: Meeting,
    form: forms.MeetingStepForm,
    act: Callable[[], None],
    done: str,
    template: str = "meetings/step.html",
) -> HttpResponse:
    """Show the form, or act on it and go back to the meeting."""
    if form.is_valid():
        with showing_refusal(request, form):
            act()
            messages.success(request, done)
            return go_to(request, meeting)
        meeting.refresh_from_db()
    bar = None if form.is_bound else bar_to(step, request.user, meeting)
    return render(request, template, {"meeting": meeting, "form": form, "bar": bar})
