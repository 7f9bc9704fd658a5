"""The daily closes as the office sees them: what is out, what is held, and what turned out wrong."""

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from calculation.messages import Refusal
from calculation.registry import INDICES
from reviews.core.access import DeskRequest, role_required
from reviews.core.models import Job
from reviews.core.pages import go_to, paginate, posted, showing_refusal
from reviews.core.roles import INSIDERS, Role
from reviews.levels import holds, notices, published
from reviews.levels.forms import CorrectionForm, ReleaseForm
from reviews.levels.models import Hold, Misstatement
from reviews.levels.tasks import CLOSE_JOBS


@role_required(*INSIDERS)
def desk(request: DeskRequest) -> HttpResponse:
    standing = list(Hold.objects.standing())
    rows = []
    for index in INDICES.values():
        held = [each for each in standing if each.index == index.slug]
        can_release = request.user.has_role(Role.STAFF) and not any(each.is_fatal for each in held)
        rows.append(
            {"index": index, "close": published.closes(index).last(), "holds": held, "can_release": can_release}
        )
    ended = Hold.objects.exclude(ended_at=None).select_related("released_by").order_by("-ended_at", "-id")
    unfinished = [Job.State.QUEUED, Job.State.RUNNING]
    context = {
        "rows": rows,
        "job": Job.objects.filter(subject__startswith=CLOSE_JOBS, state__in=unfinished).order_by("id").last(),
        "misstatements": Misstatement.objects.select_related("notice").reverse(),
        "page": paginate(request, ended, per_page=20),
    }
    return render(request, "levels/closes.html", context)


@role_required(Role.STAFF)
@require_POST
def release(request: DeskRequest) -> HttpResponse:
    form = ReleaseForm(request.POST)
    with showing_refusal(request):
        if not form.is_valid():
            raise Refusal("Choose a held close, and keep the reason under 2,000 characters.")
        holds.release(request.user, [each.pk for each in form.cleaned_data["holds"]], form.cleaned_data["reason"])
        messages.success(request, _("Released. The close is being calculated."))
    return go_to(request, "levels:closes")


@role_required(*INSIDERS)
def correction(request: DeskRequest, pk: int) -> HttpResponse:
    misstatement = get_object_or_404(Misstatement.objects.select_related("notice"), pk=pk)
    is_staff = request.user.has_role(Role.STAFF)
    if request.method == "POST" and not is_staff:
        raise PermissionDenied
    form = CorrectionForm(posted(request))
    if form.is_valid():
        with showing_refusal(request, form):
            return go_to(request, notices.draft_notice(request.user, misstatement, form.cleaned_data["explanation"]))
    notice = misstatement.notice
    context = {
        "misstatement": misstatement,
        "table": notices.error_table(misstatement),
        "form": form,
        "can_draft": is_staff and (notice is None or notice.is_embargoed),
    }
    return render(request, "levels/correction.html", context)
