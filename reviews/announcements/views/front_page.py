"""The page on which visitors and analysts land."""

from operator import attrgetter

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from calculation.registry import INDICES
from reviews.announcements.models import Notice
from reviews.core.access import public
from reviews.levels import fact_sheet
from reviews.levels.public import PublicView

_NOTICES_SHOWN = 5


@public
@require_safe
def front_page(request: HttpRequest) -> HttpResponse:
    views = [PublicView.of(index) for index in INDICES.values()]
    quotes = [fact_sheet.quote_of(view) for view in views]
    coming = (changes for view in views for changes in fact_sheet.coming_changes(view))
    reviews = [(view.index, review) for view in views if (review := view.next_review())]
    context = {
        "today": views[0].day,
        "quotes": quotes,
        "figure": fact_sheet.comparison(quotes),
        "coming": sorted(coming, key=attrgetter("date")),
        "reviews": sorted(reviews, key=lambda scheduled: scheduled[1].effective_date),
        "notices": Notice.objects.headlines().with_correction_mark()[:_NOTICES_SHOWN],
    }
    return render(request, "announcements/front_page.html", context)
