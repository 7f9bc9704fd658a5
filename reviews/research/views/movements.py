"""Two reviews of one index, compared."""

from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from reviews.core.access import DeskRequest, role_required
from reviews.core.pages import showing_refusal
from reviews.core.roles import INSIDERS
from reviews.research.forms import ReviewPair
from reviews.research.history import past_reviews
from reviews.research.watch import REVIEWED


@role_required(*INSIDERS)
@require_safe
def compare_reviews(request: DeskRequest, slug: str) -> HttpResponse:
    from reviews.research.movements import Movements  # pandas is slow to load

    if slug not in REVIEWED:
        raise Http404
    reviews = past_reviews(request.user, REVIEWED[slug])
    context: dict[str, Any] = {"index": REVIEWED[slug]}
    if len(reviews) > 1:
        form = context["form"] = ReviewPair(reviews, request.GET)
        if form.is_valid():
            earlier, later = form.reviews
            with showing_refusal(request, form):
                if (before := earlier.outcome.ranking) and (after := later.outcome.ranking):
                    context |= {"earlier": earlier, "later": later, "movements": Movements(before, after)}
    return render(request, "research/compare_reviews.html", context)
