from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from calculation.registry import INDICES
from reviews.core import clock
from reviews.core.access import DeskRequest, role_required
from reviews.core.pages import render_page
from reviews.core.roles import INSIDERS
from reviews.indices.health import health_of
from reviews.indices.situations import official_situation


@role_required(*INSIDERS)
@require_safe
def overview(request: DeskRequest) -> HttpResponse:
    """Each index's part runs a trial review, so the page fetches the parts one by one."""
    return render(request, "indices/health.html", {"indices": INDICES.values()})


@role_required(*INSIDERS)
@require_safe
def of_index(request: DeskRequest, slug: str) -> HttpResponse:
    if (index := INDICES.get(slug)) is None:
        raise Http404
    health = health_of(index, official_situation(index), clock.today())
    return render_page(request, "indices/index_health.html", {"index": index, "health": health}, partial="health")
