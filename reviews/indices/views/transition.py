"""TOPIX's transition: where it stands, generating its schedule, and stopping stocks."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext
from django.views.decorators.http import require_http_methods, require_safe

from calculation.registry import TRANSITION_INDEX
from calculation.topix_transition import Transition, progress
from reviews.core import clock
from reviews.core.access import DeskRequest, role_required
from reviews.core.pages import paginate, render_page, showing_refusal
from reviews.core.roles import INSIDERS, Role
from reviews.indices.situations import calendar_situation
from reviews.market import transition
from reviews.market.forms.transition import ScheduleForm, StopForm
from reviews.market.importing.previews import affected_work
from reviews.market.known import load_calendar, load_facts


@role_required(*INSIDERS)
@require_safe
def overview(request: DeskRequest) -> HttpResponse:
    facts, today, query = load_facts(), clock.today(), request.GET.get("q", "").strip()
    stocks = progress(facts, today)
    found = [
        stock
        for stock in stocks
        if query.casefold() in " ".join((stock.code, *facts.names(stock.code, today))).casefold()
    ]
    context = {
        "page": paginate(request, found),
        "query": query,
        "count": len(stocks),
        "stopped": sum(stock.removal is None for stock in stocks),
        "stop_factor": _in_force().stop_factor,
        "may_change": request.user.has_role(Role.STAFF),
    }
    return render_page(request, "indices/transition.html", context, partial="results")


@role_required(Role.STAFF)
@require_http_methods(["GET", "HEAD", "POST"])
def schedule(request: DeskRequest) -> HttpResponse:
    planned = _in_force()
    form = ScheduleForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        with showing_refusal(request, form):
            generated = transition.generate(
                request.user, planned, form.cleaned_data["codes"], form.cleaned_data["announced_on"]
            )
            if generated.passed_over:
                text = gettext("These stocks are no longer in TOPIX, so they get no schedule: %(codes)s.")
                messages.warning(request, text % {"codes": ", ".join(generated.passed_over)})
            return redirect(generated.upload)
    context = {"form": form, "steps": planned.steps(load_calendar()), "index": TRANSITION_INDEX}
    return render(request, "indices/transition_schedule.html", context)


@role_required(Role.STAFF)
@require_http_methods(["GET", "HEAD", "POST"])
def stop(request: DeskRequest) -> HttpResponse:
    """The first post shows the preview, and the second, with its fingerprint, records the change."""
    planned = _in_force()
    form = StopForm(request.POST if request.method == "POST" else None)
    steps = planned.steps_after_the_stop(load_calendar())
    context: dict[str, object] = {"form": form, "steps": steps, "stop_factor": planned.stop_factor}
    if form.is_valid():
        codes = form.cleaned_data["codes"]
        with showing_refusal(request, form):
            if previewed := request.POST.get("fingerprint"):
                return redirect(transition.stop(request.user, planned, codes, form.cleaned_data["reason"], previewed))
            context |= {
                "fingerprint": transition.preview_stop(planned, codes).fingerprint,
                "codes": codes,
                "affected": affected_work(codes),
                "is_late": steps[0].date <= clock.today(),
            }
    return render(request, "indices/transition_stop.html", context)


def _in_force() -> Transition:
    return Transition.of(calendar_situation(TRANSITION_INDEX).edition(clock.today()))
