"""The tick feed, and the panel that shows what it brings."""

from typing import Any

from django.core.exceptions import RequestDataTooBig
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_POST

from calculation.index import Index
from calculation.levels.intraday import range_of
from calculation.messages import Refusal
from reviews.accounts import tokens
from reviews.accounts.models import Token
from reviews.core.access import always_open, public
from reviews.core.wording import say
from reviews.levels import charts, live, ticks
from reviews.levels.public import PublicView
from reviews.levels.views.lookup import index_or_404


@always_open
@csrf_exempt
@require_POST
def feed(request: HttpRequest) -> HttpResponse:
    """Takes a batch of ticks, all or nothing."""
    if tokens.holder(request, Token.Scope.TICKS) is None:
        refusal = {"error": _("Send a token for intraday prices as “Authorization: Bearer TOKEN”.")}
        return JsonResponse(refusal, status=401, headers={"WWW-Authenticate": "Bearer"})
    read = ticks.read_json if request.content_type == "application/json" else ticks.read_csv
    try:
        batch = read(request.body)
        live.receive(batch)
    except RequestDataTooBig:
        return JsonResponse({"error": _("The batch is too large. Send it in parts.")}, status=413)
    except Refusal as refused:
        return JsonResponse({"error": say(refused.message)}, status=400)
    return JsonResponse({"received": len(batch)})


@public
def panel(request: HttpRequest, slug: str) -> HttpResponse:
    index = index_or_404(slug)
    if index.levels.interval is None:
        raise Http404
    return render(request, "levels/_live.html", {"index": index, **live_context(index)})


def live_context(index: Index, outlook: object = None) -> dict[str, Any]:
    """The open day's values so far, or else those of the last closed day. `outlook` is no longer read."""
    view = PublicView.of(index)
    if index.levels.interval is None or (close := view.closes().last()) is None:
        return {}
    opens_on = view.publicity.calendar.next(close.date)
    context: dict[str, Any] = {"is_trading_day": opens_on == view.day}
    if values := live.values(index, opens_on) or live.values(index, close.date):
        latest = values[-1]
        previous = view.closes().filter(date__lt=latest.time.date()).last()
        context |= {
            "range": range_of(values),
            "live_change": previous and latest.level - previous.level,
            "live_figure": charts.intraday_chart(values),
        }
    return context
