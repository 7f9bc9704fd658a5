"""The public pages of the indices. They read the public view and nothing else."""

from datetime import date
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from calculation.levels.sheet import by_sector, shown
from calculation.registry import INDICES
from reviews.core.access import public
from reviews.core.pages import paginate
from reviews.levels import charts, fact_sheet
from reviews.levels.forms import DayForm
from reviews.levels.public import DailyClose, PublicView
from reviews.levels.views.live import live_context
from reviews.levels.views.lookup import index_or_404

SERIES = {"level": _("Price return"), "total_return": _("Total return"), "net_total_return": _("Net total return")}
SPANS = {"3m": (_("3 months"), 92), "1y": (_("1 year"), 366), "5y": (_("5 years"), 1827), "all": (_("All time"), 0)}
_DEFAULT_SPAN = "1y"
_LEADERS = 5
_HEAVIEST = 10
# Its released name.
Quote = fact_sheet.Quote


@public
def index_list(request: HttpRequest) -> HttpResponse:
    quotes = [fact_sheet.quote_of(PublicView.of(index)) for index in INDICES.values()]
    return render(request, "levels/list.html", {"quotes": quotes, "figure": fact_sheet.comparison(quotes)})


@public
def overview(request: HttpRequest, slug: str) -> HttpResponse:
    view = PublicView.of(index_or_404(slug))
    quote = fact_sheet.quote_of(view)
    context: dict[str, Any] = {
        "index": view.index,
        "quote": quote,
        "coming": fact_sheet.coming_changes(view),
        "review": view.next_review(),
    }
    if quote.close:
        lines = view.sheet(quote.close.date)
        movers = sorted((line for line in lines if line.points), key=lambda line: -(line.points or 0))
        sectors, named = by_sector(lines), (*lines[:_HEAVIEST], *movers[:_LEADERS], *movers[-_LEADERS:])
        context |= _history(request, view, quote.close) | live_context(view.index)
        context |= {
            "returns": fact_sheet.period_returns(view, quote.close),
            "count": len(lines),
            "public_names": view.display_names(line.code for line in named),
            "heaviest": lines[:_HEAVIEST],
            "risers": [each for each in movers[:_LEADERS] if (each.points or 0) > 0],
            "fallers": [each for each in reversed(movers[-_LEADERS:]) if (each.points or 0) < 0],
            "sectors": sectors,
            "sector_figure": charts.sector_chart(sectors),
        }
    return render(request, "levels/index.html", context)


@public
def constituents(request: HttpRequest, slug: str) -> HttpResponse:
    view, form = PublicView.of(index_or_404(slug)), DayForm(request.GET)
    if form.is_valid() and (day := form.cleaned_data["on"]):
        view = PublicView.of(view.index, day)
    else:
        day = view.closes().values_list("date", flat=True).last() or view.day
    lines = view.sheet(day) if form.is_valid() else []
    page = paginate(request, lines, per_page=250)
    context = {
        "index": view.index,
        "public_names": view.display_names(line.code for line in page),
        "form": DayForm(initial={"on": day}) if form.is_valid() else form,
        "is_valid": form.is_valid(),
        "day": day,
        "page": page,
        "is_priced": any(each.weight is not None for each in lines),
    }
    return render(request, "levels/constituents.html", context)


@public
def next_open(request: HttpRequest, slug: str) -> HttpResponse:
    view = PublicView.of(index_or_404(slug))
    close = view.closes().last()
    context: dict[str, Any] = {"index": view.index, "close": close}
    if close:
        context["opens_on"] = view.publicity.calendar.next(close.date)
    if close and (opened := view.next_open(close)):
        lines = view.ledger_lines(opened)
        page = paginate(request, list(opened.stakes.items()), per_page=250)
        context |= {
            "opened": opened,
            "lines": lines,
            "page": page,
            "base_prices": [(code, stake.quantity, shown(stake.price)) for code, stake in page],
            "public_names": view.display_names({code for code, _stake in page} | {line.code for line in lines}),
        }
    return render(request, "levels/next_open.html", context)


@public
def ledger(request: HttpRequest, slug: str) -> HttpResponse:
    form = DayForm(request.GET)
    view = PublicView.of(index_or_404(slug), (form.is_valid() and form.cleaned_data["on"]) or date.max)
    page = paginate(request, view.ledger(), per_page=10)
    names = view.display_names(line.code for entry in page for line in entry.lines)
    context = {"index": view.index, "form": form, "page": page, "public_names": names}
    return render(request, "levels/ledger.html", context)


def _history(request: HttpRequest, view: PublicView, latest: DailyClose) -> dict[str, Any]:
    offered = {key: label for key, label in SERIES.items() if getattr(latest, key) is not None}
    series = request.GET["series"] if request.GET.get("series") in offered else "level"
    span = request.GET["span"] if request.GET.get("span") in SPANS else _DEFAULT_SPAN
    curve = charts.Curve(str(offered[series]), fact_sheet.points(latest, series, SPANS[span][1]))
    return {
        "offered": offered,
        "series": series,
        "spans": {key: label for key, (label, _days) in SPANS.items()},
        "span": span,
        "figure": charts.level_chart([curve], _marks(view, min(curve.points))),
    }


def _marks(view: PublicView, first: date) -> list[charts.Mark]:
    """A change from the loaded history has no notice here, so it leads to the ledger."""
    entries = view.ledger().filter(date__gte=first, changed_stocks__gt=0)
    in_ledger = reverse("levels:ledger", args=[view.index.slug])
    return [
        charts.Mark(
            day,
            ngettext("%(count)s stock changed", "%(count)s stocks changed", count) % {"count": count},
            reverse("announcements:for_decision", args=[decision]) if decision else f"{in_ledger}?on={day}",
        )
        for day, count, decision in entries.values_list("date", "changed_stocks", "decision")
    ]
