from django.http import HttpResponse
from django.shortcuts import render

from reviews.core.access import DeskRequest, role_required
from reviews.core.pages import paginate
from reviews.core.roles import INSIDERS
from reviews.levels import reconciliation
from reviews.levels.views.lookup import index_or_404


@role_required(*INSIDERS)
def reconcile(request: DeskRequest, slug: str) -> HttpResponse:
    index = index_or_404(slug)
    sources = reconciliation.weight_sources(index)
    source = next((each for each in sources if each.key == request.GET.get("against")), None)
    comparison = reconciliation.compare_weights(index, source) if source else reconciliation.compare_levels(index)
    context = {
        "index": index,
        "sources": sources,
        "source": source,
        "comparison": comparison,
        "tolerance": reconciliation.BASKET_TOLERANCE,
        "page": paginate(request, comparison.differing, per_page=100),
    }
    return render(request, "levels/reconciliation.html", context)
