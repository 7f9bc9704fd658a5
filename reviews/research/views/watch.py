"""The watch list."""

from datetime import date
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from calculation.index import Index
from calculation.outcome import Outcome
from reviews.core.access import DeskRequest, role_required
from reviews.core.roles import INSIDERS
from reviews.market.known import load_facts
from reviews.research.forms import WatchForm
from reviews.research.runs import latest_priced_day
from reviews.research.views.rankings import show_ranking, show_sectors
from reviews.research.watch import REVIEWED, Watch, watch


@role_required(*INSIDERS)
@require_safe
def watch_list(request: DeskRequest) -> HttpResponse:
    form, day = _asked_day(request)
    watches = [_watch(request, index, day) for index in REVIEWED.values()] if day else []
    return render(request, "research/watch.html", {"form": form, "day": day, "watches": watches})


@role_required(*INSIDERS)
@require_safe
def ranking(request: DeskRequest, slug: str) -> HttpResponse:
    index, outcome, context = _watched(request, slug)
    return show_ranking(request, "research/watch_ranking.html", index, outcome, "watch", **context)


@role_required(*INSIDERS)
@require_safe
def sectors(request: DeskRequest, slug: str, extension: str = "") -> HttpResponse:
    index, outcome, context = _watched(request, slug)
    context["base"] = "research/watch_base.html"
    return show_sectors(request, index, outcome, "watch-sectors", extension, context)


def _watched(request: DeskRequest, slug: str) -> tuple[Index, Outcome | None, dict[str, Any]]:
    """One index on the day asked for, and what its pages' header needs."""
    if slug not in REVIEWED:
        raise Http404
    index, (form, day) = REVIEWED[slug], _asked_day(request)
    found = _watch(request, index, day) if day else None
    return index, found.outcome if found else None, {"form": form, "day": day, "watch": found, "watched": index}


def _watch(request: DeskRequest, index: Index, day: date) -> Watch:
    """An open review is assumed to go through, unless the address says `assume=no`."""
    found = watch(index, day, assume=request.GET.get("assume") != "no")
    found.log_for(request.user)
    return found


def _asked_day(request: DeskRequest) -> tuple[WatchForm | None, date | None]:
    """By default the latest day with prices. Without any prices there is nothing to ask."""
    if (latest := latest_priced_day(load_facts())) is None:
        return None, None
    form = WatchForm({"on": request.GET.get("on") or latest})
    return form, form.cleaned_data["on"] if form.is_valid() else None
