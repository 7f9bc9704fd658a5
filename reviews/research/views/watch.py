"""The watch list."""

from datetime import date

from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from reviews.core.access import DeskRequest, role_required
from reviews.core.roles import INSIDERS
from reviews.market.known import load_facts
from reviews.research.forms import WatchForm
from reviews.research.runs import latest_priced_day
from reviews.research.views.rankings import show_ranking
from reviews.research.watch import REVIEWED, watch


@role_required(*INSIDERS)
@require_safe
def watch_list(request: DeskRequest) -> HttpResponse:
    form, day = _asked_day(request)
    watches = [watch(index, day) for index in REVIEWED.values()] if day else []
    return render(request, "research/watch.html", {"form": form, "day": day, "watches": watches})


@role_required(*INSIDERS)
@require_safe
def ranking(request: DeskRequest, slug: str) -> HttpResponse:
    if slug not in REVIEWED:
        raise Http404
    index, (form, day) = REVIEWED[slug], _asked_day(request)
    found = watch(index, day) if day else None
    context = {"form": form, "day": day, "watch": found, "name": index.name}
    outcome = found.outcome if found else None
    return show_ranking(request, "research/watch_ranking.html", index, outcome, "watch", **context)


def _asked_day(request: DeskRequest) -> tuple[WatchForm | None, date | None]:
    """By default the latest day with prices. Without any prices there is nothing to ask."""
    if (latest := latest_priced_day(load_facts())) is None:
        return None, None
    form = WatchForm({"on": request.GET.get("on") or latest})
    return form, form.cleaned_data["on"] if form.is_valid() else None
