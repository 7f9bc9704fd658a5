"""A page for every stock."""

from datetime import date

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from calculation.records import Profile
from calculation.registry import INDICES
from calculation.vocabulary import TSE_SECTORS
from reviews.core import clock
from reviews.core.access import DeskRequest, role_required
from reviews.core.pages import paginate, render_page
from reviews.core.roles import INSIDERS
from reviews.indices.parameter_text import term
from reviews.indices.situations import official_situation
from reviews.market import labels
from reviews.market.known import load_facts
from reviews.market.models import Security
from reviews.research.forms import StockSearch
from reviews.research.search import matching_codes
from reviews.research.stocks import cases


@role_required(*INSIDERS)
@require_safe
def stock_list(request: DeskRequest) -> HttpResponse:
    form, today, facts = StockSearch(request.GET), clock.today(), load_facts()
    members = {slug: official_situation(index).membership.stated(today) for slug, index in INDICES.items()}
    codes = matching_codes(form.cleaned_data["q"]) if form.is_valid() else []
    if slug := form.cleaned_data.get("index"):
        codes = [code for code in codes if code in members[slug]]
    page = paginate(request, codes)
    rows = [
        {
            "code": code,
            "profile": _described(facts.profile(code, today)),
            "indices": [INDICES[slug] for slug, held in members.items() if code in held],
        }
        for code in page
    ]
    return render_page(request, "research/stocks.html", {"form": form, "page": page, "rows": rows}, partial="results")


@role_required(*INSIDERS)
@require_safe
def stock(request: DeskRequest, code: str) -> HttpResponse:
    security, facts, today = get_object_or_404(Security, code=code), load_facts(), clock.today()
    context = {
        "security": security,
        "profile": _described(facts.profile(code, today) or facts.profile(code, date.max)),
        "price": facts.prices.latest(code, today),
        "cases": cases(request.user, code),
        "designations": [(labels.DESIGNATIONS[each.designation], each) for each in facts.designations_of(code)][::-1],
        "actions": [(labels.ACTIONS[each.action], each) for each in facts.actions_of(code)][::-1],
    }
    return render(request, "research/stock.html", context)


def _described(profile: Profile | None) -> dict[str, object]:
    if profile is None:
        return {}
    sector = TSE_SECTORS.get(profile.tse_sector or "")
    return {
        "market": profile.market and labels.MARKETS[profile.market],
        "sector": sector and sector.label,
        "industry": profile.nikkei_industry and term(profile.nikkei_industry),
        "listed_on": profile.listed_on,
        "predecessor": profile.predecessor,
    }
