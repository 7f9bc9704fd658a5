"""The public pages of the indices. They read published closes and decisions only."""

from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from calculation.index import Index
from calculation.levels.sheet import Line, by_sector, sheet
from calculation.registry import INDICES
from reviews.core import clock
from reviews.core.access import public
from reviews.core.pages import paginate
from reviews.core.wording import say
from reviews.levels import charts, published
from reviews.levels.forms import DayForm
from reviews.levels.models import DailyClose, LedgerEntry
from reviews.levels.official import level_situation
from reviews.levels.views.live import live_context
from reviews.levels.views.lookup import index_or_404

SERIES = {"level": _("Price return"), "total_return": _("Total return"), "net_total_return": _("Net total return")}
SPANS = {"3m": (_("3 months"), 92), "1y": (_("1 year"), 366), "5y": (_("5 years"), 1827), "all": (_("All time"), 0)}
_DEFAULT_SPAN = "1y"
_LEADERS = 5
_HEAVIEST = 10


@dataclass(frozen=True)
class Quote:
    index: Index
    close: DailyClose | None
    previous: DailyClose | None

    @property
    def change(self) -> Decimal | None:
        return self.close.level - self.previous.level if self.close and self.previous else None

    @property
    def change_percent(self) -> Decimal | None:
        return (self.close.level / self.previous.level - 1) * 100 if self.close and self.previous else None


@public
def index_list(request: HttpRequest) -> HttpResponse:
    quotes = [_quote(index) for index in INDICES.values()]
    curves = [
        charts.Curve(say(each.index.name), _points(each.close, "level", _DEFAULT_SPAN)) for each in quotes if each.close
    ]
    return render(request, "levels/list.html", {"quotes": quotes, "figure": curves and charts.rebased_chart(curves)})


@public
def overview(request: HttpRequest, slug: str) -> HttpResponse:
    index = index_or_404(slug)
    quote, outlook = _quote(index), published.outlook(index)
    context: dict[str, Any] = {"index": index, "quote": quote}
    if quote.close and outlook:
        movers = sorted((each for each in outlook.sheet if each.points), key=lambda each: -(each.points or 0))
        sectors = by_sector(outlook.sheet)
        context |= _history(request, quote.close) | live_context(index, outlook)
        context |= {
            "outlook": outlook,
            "heaviest": outlook.sheet[:_HEAVIEST],
            "risers": [each for each in movers[:_LEADERS] if (each.points or 0) > 0],
            "fallers": [each for each in reversed(movers[-_LEADERS:]) if (each.points or 0) < 0],
            "sectors": sectors,
            "sector_figure": charts.sector_chart(sectors),
        }
    return render(request, "levels/index.html", context)


@public
def constituents(request: HttpRequest, slug: str) -> HttpResponse:
    index, form = index_or_404(slug), DayForm(request.GET)
    day = (form.is_valid() and form.cleaned_data["on"]) or published.last_closed(index) or clock.today()
    lines = _lines(index, day) if form.is_valid() else []
    context = {
        "index": index,
        "form": DayForm(initial={"on": day}) if form.is_valid() else form,
        "is_valid": form.is_valid(),
        "day": day,
        "page": paginate(request, lines, per_page=250),
        "is_priced": any(each.weight is not None for each in lines),
    }
    return render(request, "levels/constituents.html", context)


@public
def next_open(request: HttpRequest, slug: str) -> HttpResponse:
    index = index_or_404(slug)
    outlook = published.outlook(index)
    page = paginate(request, outlook.base_prices if outlook else [], per_page=250)
    context = {"index": index, "outlook": outlook, "page": page, "close": published.closes(index).last()}
    return render(request, "levels/next_open.html", context)


@public
def ledger(request: HttpRequest, slug: str) -> HttpResponse:
    index, form = index_or_404(slug), DayForm(request.GET)
    entries = LedgerEntry.objects.filter(index=slug).select_related("correction__notice")
    if form.is_valid() and form.cleaned_data["on"]:
        entries = entries.filter(date__lte=form.cleaned_data["on"])
    context = {"index": index, "form": form, "page": paginate(request, entries, per_page=10)}
    return render(request, "levels/ledger.html", context)


def _quote(index: Index) -> Quote:
    close, previous, *_ = [*published.closes(index).reverse()[:2], None, None]
    return Quote(index, close, previous)


def _points(latest: DailyClose, series: str, span: str) -> dict[date, Decimal]:
    days = SPANS[span][1]
    rows = published.closes(latest.rules, latest.date - timedelta(days) if days else None).values_list("date", series)
    return {day: level for day, level in rows if level is not None}


def _history(request: HttpRequest, latest: DailyClose) -> dict[str, Any]:
    offered = {key: label for key, label in SERIES.items() if getattr(latest, key) is not None}
    series = request.GET["series"] if request.GET.get("series") in offered else "level"
    span = request.GET["span"] if request.GET.get("span") in SPANS else _DEFAULT_SPAN
    curve = charts.Curve(str(offered[series]), _points(latest, series, span))
    return {
        "offered": offered,
        "series": series,
        "spans": {key: label for key, (label, _days) in SPANS.items()},
        "span": span,
        "figure": charts.level_chart([curve], _marks(latest.index, min(curve.points))),
    }


def _marks(slug: str, first: date) -> list[charts.Mark]:
    """A change from the loaded history has no notice here, so it leads to the ledger."""
    entries = LedgerEntry.objects.filter(index=slug, date__gte=first, changed_stocks__gt=0)
    in_ledger = reverse("levels:ledger", args=[slug])
    return [
        charts.Mark(
            day,
            ngettext("%(count)s stock changed", "%(count)s stocks changed", count) % {"count": count},
            reverse("announcements:for_decision", args=[decision]) if decision else f"{in_ledger}?on={day}",
        )
        for day, count, decision in entries.values_list("date", "changed_stocks", "decision")
    ]


def _lines(index: Index, day: date) -> list[Line]:
    if (outlook := published.outlook(index)) and outlook.closed_on == day:
        return outlook.sheet
    close = published.closes(index, day, day).first()
    return sheet(index, level_situation(index), day, close.level if close else None)
