"""The clock and the one-click sign-in. Outside a demo folder, these addresses do not exist."""

from functools import wraps
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from calculation.messages import Refusal
from reviews.accounts import sessions
from reviews.core import clock
from reviews.core.access import View, always_open, public
from reviews.core.formatting import weekday
from reviews.core.jobs import enqueue
from reviews.core.models import Job, User
from reviews.core.pages import go_to, local_url, render_page, showing_refusal
from reviews.core.roles import Role
from reviews.core.wording import say
from reviews.demo import tasks
from reviews.demo.accounts import account_of
from reviews.demo.stops import next_stop


def demo_only(view: View) -> View:
    @wraps(view)
    def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if not settings.DEMO:
            raise Http404
        return view(request, *args, **kwargs)

    return guarded


@demo_only
@always_open
@require_POST
def sign_in(request: HttpRequest) -> HttpResponse:
    if (role := request.POST.get("role")) not in Role.values:
        raise Http404
    with showing_refusal(request):
        sessions.sign_in(request, account_of(Role(role)))
    return go_to(request, "/")


@demo_only
@public
@require_POST
def advance(request: HttpRequest) -> HttpResponse:
    back = local_url(request.POST.get("next")) or "/"
    with showing_refusal(request):
        if request.POST.get("today") != clock.today().isoformat():
            raise Refusal("The demo’s date has moved on since this page was loaded. Nothing was done.")
        user = request.user if isinstance(request.user, User) else None
        job = enqueue(tasks.advance, by=user, subject=tasks.ADVANCING, to=next_stop(request.user).isoformat())
        return go_to(request, reverse("demo:advancing", args=[job.pk], query={"next": back}))
    return go_to(request, back)


@demo_only
@public
@require_safe
def advancing(request: HttpRequest, pk: int) -> HttpResponse:
    """Waits for the jobs that the new prices set off too, so that the visitor returns to a finished page."""
    job = get_object_or_404(Job, pk=pk, subject=tasks.ADVANCING)
    back = local_url(request.GET.get("next")) or "/"
    if Job.objects.filter(pk__gte=pk, state__in=[Job.State.QUEUED, Job.State.RUNNING]).exists():
        return render_page(request, "demo/advancing.html", {"job": job, "back": back}, partial="progress")
    if job.state == Job.State.DONE:
        messages.info(request, _("It is now %(day)s in the demo.") % {"day": weekday(clock.today())})
    else:
        messages.error(request, say(job.message))
    return go_to(request, back)
