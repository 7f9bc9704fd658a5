from typing import Any

from django.core.paginator import Page, Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from calculation.registry import INDICES
from reviews.core.access import public
from reviews.core.models import User
from reviews.levels.public import PublicView
from reviews.search import inside
from reviews.search.matching import Query
from reviews.search.public import find_notices, indices_holding, public_stocks

_LONGEST_QUERY = 100
_PER_PAGE = 8


@public
@require_safe
def search(request: HttpRequest) -> HttpResponse:
    query = Query(request.GET.get("q", "").strip()[:_LONGEST_QUERY])
    found = _results(request, query) if query.words else {}
    return render(request, "search/results.html", {"search_text": query.text, **found})


def _results(request: HttpRequest, query: Query) -> dict[str, object]:
    def page_of(name: str, rows: Any) -> "Page[Any]":
        return Paginator(rows, _PER_PAGE).get_page(request.GET.get(name))

    insider = request.user if isinstance(request.user, User) and request.user.is_insider else None
    views = [PublicView.of(index) for index in INDICES.values()]
    stocks = inside.stocks_on_file(query) if insider else public_stocks(query, views)
    codes = [stock.code for stock in stocks]
    stock_page = page_of("stocks", stocks)
    indices = indices_holding([stock.code for stock in stock_page], views)
    results: dict[str, object] = {
        "stocks": stock_page,
        "stock_rows": [(stock, indices[stock.code]) for stock in stock_page],
        "notices": page_of("notices", find_notices(query, codes)),
    }
    if insider:
        results["proposals"] = proposals = page_of("proposals", inside.find_proposals(insider, query, codes))
        inside.log_readings(insider, proposals)
    return results
