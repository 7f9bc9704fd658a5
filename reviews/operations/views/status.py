from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from reviews.core import health, jobs
from reviews.core.access import DeskRequest, role_required
from reviews.core.models import Heartbeat, Job
from reviews.core.pages import go_to, showing_refusal
from reviews.core.roles import Role
from reviews.operations.status import (
    abandoned_mail,
    is_broker_reachable,
    jobs_in,
    retry_abandoned_mail,
    site_mail_fault,
    unsent_mail,
)

PER_LIST = 20


@role_required(Role.ADMINISTRATOR, Role.STAFF, Role.AUDITOR)
@require_safe
def status(request: DeskRequest) -> HttpResponse:
    processes = list(Heartbeat.objects.all())
    alive = [each.kind for each in processes if each.is_alive]
    lists = {
        "unfinished": jobs_in(*Job.UNFINISHED).order_by("-state", "id"),
        "failed": jobs_in(Job.State.FAILED).order_by("-id"),
        "unsent": unsent_mail(),
    }
    context = {
        "processes": processes,
        "workers": alive.count(Heartbeat.Kind.WORKER),
        "schedulers": alive.count(Heartbeat.Kind.SCHEDULER),
        "is_broker_reachable": is_broker_reachable(),
        "is_stalled": health.is_queue_stalled(),
        "mail_fault": site_mail_fault(),
        "has_abandoned_mail": abandoned_mail().exists(),
        "may_retry": request.user.has_role(Role.ADMINISTRATOR),
        **{name: Paginator(rows, PER_LIST).get_page(request.GET.get(name)) for name, rows in lists.items()},
    }
    return render(request, "operations/status.html", context)


@role_required(Role.ADMINISTRATOR)
@require_POST
def retry_job(request: DeskRequest, pk: int) -> HttpResponse:
    with showing_refusal(request):
        jobs.retry(get_object_or_404(Job, pk=pk), by=request.user)
        messages.success(request, _("Job %(number)s is queued again.") % {"number": pk})
    return go_to(request, "operations:status")


@role_required(Role.ADMINISTRATOR)
@require_POST
def retry_mail(request: DeskRequest) -> HttpResponse:
    with showing_refusal(request):
        retry_abandoned_mail(by=request.user)
        messages.success(request, _("The mail is queued again."))
    return go_to(request, "operations:status")
