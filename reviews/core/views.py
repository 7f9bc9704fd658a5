from django.conf import settings
from django.contrib import messages
from django.db import Error
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_safe
from django_htmx.http import HttpResponseClientRefresh

from reviews.core import health
from reviews.core.access import DeskRequest, always_open, signed_in
from reviews.core.models import Heartbeat, Job
from reviews.core.pages import go_to, local_url, wants_fragment
from reviews.core.wording import say


@signed_in
@require_safe
def job(request: DeskRequest, pk: int) -> HttpResponse:
    visible = Job.objects.all() if request.user.is_insider else Job.objects.filter(requested_by=request.user)
    shown = get_object_or_404(visible, pk=pk)
    then = local_url(request.GET.get("then"))
    if shown.state == Job.State.DONE and then:
        return go_to(request, then)
    if not wants_fragment(request):
        return render(request, "core/job.html", {"job": shown, "then": then})
    if not shown.is_finished:
        return render(request, "core/_job.html", {"job": shown, "then": then})
    if shown.state != Job.State.DONE and not (request.htmx.current_url_abs_path or "").startswith(request.path):
        messages.error(request, say(shown.message))
    return HttpResponseClientRefresh()


@always_open
@require_safe
def language(request: HttpRequest, code: str) -> HttpResponse:
    if code not in dict(settings.LANGUAGES):
        raise Http404
    response = redirect(local_url(request.GET.get("next")) or "/")
    response.set_cookie(
        settings.LANGUAGE_COOKIE_NAME,
        code,
        max_age=settings.LANGUAGE_COOKIE_AGE,
        secure=settings.SESSION_COOKIE_SECURE,
        httponly=True,
        samesite="Lax",
    )
    return response


@always_open
@require_safe
def healthz(request: HttpRequest) -> JsonResponse:
    """Whether pages can be served; with `?strict`, also whether jobs and releases will happen."""
    try:
        checks = {"database": True} | {kind.value: health.is_running(kind) for kind in Heartbeat.Kind}
        checks["queue"] = not health.is_queue_stalled()
    except Error:
        return JsonResponse({"database": False}, status=503)
    return JsonResponse(checks, status=503 if "strict" in request.GET and not all(checks.values()) else 200)
