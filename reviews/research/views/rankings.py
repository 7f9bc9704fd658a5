"""The rankings of the reviews, whole and by sector."""

from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.http import require_safe

from calculation.index import Index
from calculation.outcome import Outcome
from calculation.tables import SECTORS
from reviews.committee.lookup import read_proposal
from reviews.core.access import DeskRequest, role_required
from reviews.core.pages import paginate, wants_fragment
from reviews.core.roles import INSIDERS
from reviews.exports.downloads import download_sheet
from reviews.exports.sheets import sheet_of
from reviews.market.names import stock_names
from reviews.research.charts import plots
from reviews.research.history import past_reviews
from reviews.research.ranking import PAGE_SIZE, Listing
from reviews.research.runs import calculated_reviews, current_outcome, review_before, sector_balance
from reviews.research.watch import REVIEWED

# With any of these in its address, the sector ranking lists stocks rather than sectors.
_LIST_FILTERS = {"sector", "q", "status", "sort"}
_EARLIER_REVIEWS = 5


@role_required(*INSIDERS)
@require_safe
def ranking_list(request: DeskRequest) -> HttpResponse:
    reviews = list(calculated_reviews(request.user).select_related("revision"))
    groups = [(index, [each for each in reviews if each.index == slug]) for slug, index in REVIEWED.items()]
    return render(request, "research/rankings.html", {"groups": groups})


@role_required(*INSIDERS)
@require_safe
def ranking(request: DeskRequest, pk: int) -> HttpResponse:
    proposal = read_proposal(request.user, pk)
    return show_ranking(request, "research/ranking.html", proposal.rules, current_outcome(proposal), proposal=proposal)


@role_required(*INSIDERS)
@require_safe
def sectors(request: DeskRequest, pk: int, extension: str = "") -> HttpResponse:
    proposal = read_proposal(request.user, pk)
    context = {"base": "committee/proposal_base.html", "proposal": proposal}
    return show_sectors(request, proposal.rules, current_outcome(proposal), "sectors", extension, context)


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
    context["tables"] = [table for table in outcome.tables if table.key in outcome.ranking.tables]
    return _show_listing(request, template, index, listing, context)


def show_sectors(
    request: DeskRequest, index: Index, outcome: Outcome | None, stem: str, extension: str, context: dict[str, Any]
) -> HttpResponse:
    """All sectors side by side; with a filter, the sectors' stocks; with an `extension` or `format`, those as a file.

    The page extends the template that `context` names as `base`.
    """
    from reviews.research.sectors import SectorListing, SectorRanking  # pandas is slow to load

    extension, balance = extension or request.GET.get("format", ""), sector_balance(outcome)
    if outcome is None or outcome.ranking is None or balance is None or (day := outcome.timing.base_date) is None:
        if extension:
            raise Http404
        return render(request, "research/sectors.html", context)
    source = SectorRanking(outcome.ranking, balance)
    if extension:
        codes = [row.standing.code for row in SectorListing(outcome.ranking, None, request.GET, source).rows]
        return download_sheet(source.sheet(codes), f"{index.slug}-{day}-{stem}", extension)
    context["sectors"] = source
    if _LIST_FILTERS & request.GET.keys():
        listing = SectorListing(outcome.ranking, review_before(index, day), request.GET, source)
        return _show_listing(request, "research/sector_list.html", index, listing, context)
    return render(request, "research/sectors.html", context | _gaps(request, index, outcome))


def _gaps(request: DeskRequest, index: Index, outcome: Outcome) -> dict[str, Any]:
    """The sectors' gaps in this outcome, and over the reviews before it."""
    from reviews.research.figures import gap_lines
    from reviews.research.sectors import GapHistory

    day = outcome.timing.base_date
    before = [review for review in past_reviews(request.user, index) if day and review.base_date < day]
    earlier = [review for review in before[-_EARLIER_REVIEWS:] if review.can_be_ranked]
    outcomes = [*(review.outcome for review in earlier), outcome]
    history = GapHistory([(run, balance) for run in outcomes if (balance := sector_balance(run))]).table
    address = request.get_full_path()
    return {
        "plot": next((plot for plot in plots(outcome, {}, address) if plot.chart.table == SECTORS), None),
        "earlier": earlier,
        "rehearsed": [review.base_date for review in earlier if review.proposal is None],
        "history": history,
        "history_figure": gap_lines(history, address) if earlier else None,
    }


def _show_listing(
    request: DeskRequest, template: str, index: Index, listing: Listing, context: dict[str, Any]
) -> HttpResponse:
    page = paginate(request, listing.rows, PAGE_SIZE)
    rows = listing.with_cutoffs((page.number - 1) * PAGE_SIZE, page.number * PAGE_SIZE)
    shown = "research/_ranking.html#results" if wants_fragment(request) else template
    comparison_url = reverse("research:compare_reviews", args=[index.slug])
    return render(
        request, shown, context | {"listing": listing, "page": page, "rows": rows, "comparison_url": comparison_url}
    )
