"""The daily closes as the office sees them: what is out, what is held, and what turned out wrong."""

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from calculation.registry import INDICES
from reviews.core.access import DeskRequest, role_required
from reviews.core.models import Job
from reviews.core.pages import go_to, paginate, posted, showing_refusal
from reviews.core.roles import INSIDERS, Role
from reviews.levels import holds, notices, published
from reviews.levels.forms import CorrectionForm, ReleaseForm
from reviews.levels.models import Hold, Misstatement
from reviews.levels.presenting import cause_of, release_step
from reviews.levels.tasks import CLOSE_JOBS
from reviews.levels.views.lookup import index_or_404


@role_required(*INSIDERS)
def desk(request: DeskRequest) -> HttpResponse:
    standing = Hold.objects.by_index()
    rows = [
        {"index": index, "close": published.closes(index).last(), "holds": standing.get(index.slug, [])}
        for index in INDICES.values()
    ]
    ended = Hold.objects.exclude(ended_at=None).select_related("released_by", "requested_by")
    context = {
        "rows": rows,
        "job": _unfinished_jobs().last(),
        "misstatements": Misstatement.objects.standing().select_related("notice").reverse(),
        "page": paginate(request, ended.order_by("-ended_at", "-id"), per_page=20),
    }
    return render(request, "levels/closes.html", context)


@role_required(*INSIDERS)
def held(request: DeskRequest, slug: str) -> HttpResponse:
    index = index_or_404(slug)
    standing = Hold.objects.by_index().get(slug, [])
    context: dict[str, object] = {
        "index": index,
        "job": _unfinished_jobs().filter(arguments__index=slug).last(),
        "last_close": published.closes(index, last=standing[0].date if standing else None).last(),
    }
    if standing:
        requests = {(hold.requested_by, hold.request_reason): hold for hold in standing if hold.requested_by}
        context |= {
            "day": standing[0].date,
            "close": standing[0].close,
            "causes": [cause_of(hold) for hold in standing],
            "requests": requests.values(),
            "step": release_step(request.user, standing),
        }
    return render(request, "levels/held.html", context)


@role_required(*holds.RELEASERS)
@require_POST
def release(request: DeskRequest) -> HttpResponse:
    form = ReleaseForm(request.POST)
    if not form.is_valid():
        messages.error(request, _("Choose a held close, and keep the reason under 2,000 characters."))
        return go_to(request, "levels:closes")
    chosen = list(form.cleaned_data["holds"])
    with showing_refusal(request):
        if holds.release(request.user, [hold.pk for hold in chosen], form.cleaned_data["reason"]):
            messages.success(request, _("The release is requested. The close waits for a second person to confirm it."))
        else:
            messages.success(request, _("Released. The close is being calculated."))
    return go_to(request, chosen[0])


@role_required(*INSIDERS)
def correction(request: DeskRequest, pk: int) -> HttpResponse:
    misstatement = get_object_or_404(Misstatement.objects.select_related("notice"), pk=pk)
    is_staff = request.user.has_role(Role.STAFF)
    if request.method == "POST" and not is_staff:
        raise PermissionDenied
    form = CorrectionForm(posted(request))
    if form.is_valid():
        with showing_refusal(request, form):
            return go_to(request, notices.draft_notice(request.user, misstatement, **form.cleaned_data))
    notice = misstatement.notice
    context = {
        "misstatement": misstatement,
        "table": notices.error_table(misstatement),
        "form": form,
        "can_draft": is_staff and not misstatement.lapsed_at and (notice is None or notice.is_embargoed),
    }
    return render(request, "levels/correction.html", context)


def _unfinished_jobs() -> QuerySet[Job]:
    unfinished = [Job.State.QUEUED, Job.State.RUNNING]
    return Job.objects.filter(subject__startswith=CLOSE_JOBS, state__in=unfinished).order_by("id")
