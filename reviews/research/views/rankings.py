"""The rankings of the reviews."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from calculation.index import Index
from calculation.outcome import Outcome
from reviews.committee.lookup import read_proposal
from reviews.core.access import DeskRequest, role_required
from reviews.core.pages import paginate, wants_fragment
from reviews.core.roles import INSIDERS
from reviews.exports.downloads import download_sheet
from reviews.exports.sheets import sheet_of
from reviews.market.names import stock_names
from reviews.research.ranking import PAGE_SIZE, Listing
from reviews.research.runs import calculated_reviews, current_outcome, review_before
from reviews.research.watch import REVIEWED


@role_required(*INSIDERS)
@require_safe
def ranking_list(request: DeskRequest) -> HttpResponse:
    reviews = list(calculated_reviews(request.user))
    groups = [(index, [each for each in reviews if each.index == slug]) for slug, index in REVIEWED.items()]
    return render(request, "research/rankings.html", {"groups": groups})


@role_required(*INSIDERS)
@require_safe
def ranking(request: DeskRequest, pk: int) -> HttpResponse:
    proposal = read_proposal(request.user, pk)
    return show_ranking(request, "research/ranking.html", proposal.rules, current_outcome(proposal), proposal=proposal)


def show_ranking(
    request: DeskRequest, template: str, index: Index, outcome: Outcome | None, stem: str = "ranking", **context: Any
) -> HttpResponse:
    """The page, its table alone for htmx, or with `format` a file of every row that the filters let through."""
    if outcome is None or outcome.ranking is None or (day := outcome.timing.base_date) is None:
        return render(request, template, context)
    listing = Listing(outcome.ranking, review_before(index, day), request.GET)
    if extension := request.GET.get("format"):
        return download_sheet(
            sheet_of(listing.table(listing.rows), stock_names()), f"{index.slug}-{day}-{stem}", extension
        )
    page = paginate(request, listing.rows, PAGE_SIZE)
    context |= {
        "listing": listing,
        "page": page,
        "rows": listing.with_cutoffs((page.number - 1) * PAGE_SIZE, page.number * PAGE_SIZE),
        "tables": [each for each in outcome.tables if each.key in outcome.ranking.tables],
    }
    return render(request, "research/_ranking.html#results" if wants_fragment(request) else template, context)
