"""Back-tests are for insiders: the rules' changes include those that are not yet published."""

from datetime import date
from decimal import Decimal
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _

from calculation.index import Index
from calculation.messages import message
from calculation.registry import INDICES
from reviews.core import audit
from reviews.core.access import DeskRequest, role_required
from reviews.core.encoding import from_json
from reviews.core.jobs import enqueue
from reviews.core.locks import exclusive
from reviews.core.models import Job
from reviews.core.pages import go_to, paginate, posted
from reviews.core.roles import INSIDERS
from reviews.exports.downloads import download_sheet
from reviews.levels import backtests, charts, published
from reviews.levels.backtests import Result
from reviews.levels.forms import BacktestForm
from reviews.levels.sheets import changes_sheet, levels_sheet
from reviews.levels.tasks import run_backtest
from reviews.market.known import load_facts


@role_required(*INSIDERS)
def backtest_list(request: DeskRequest) -> HttpResponse:
    form = BacktestForm(posted(request))
    if form.is_valid():
        with exclusive():
            run = enqueue(run_backtest, by=request.user, subject=backtests.SUBJECT, **form.cleaned_data)
            summary = message("Ran a back-test of %(index)s.", index=_index_of(run).name)
            audit.record(request.user, "backtest.requested", run, summary)
        return go_to(request, "levels:backtest", run.pk)
    page = paginate(request, backtests.runs().defer("result"), per_page=20)
    runs = [(run, _index_of(run)) for run in page]
    context = {"form": form, "page": page, "runs": runs, "has_prices": load_facts().prices.last_day is not None}
    return render(request, "levels/backtests.html", context)


@role_required(*INSIDERS)
def detail(request: DeskRequest, pk: int) -> HttpResponse:
    run = get_object_or_404(backtests.runs(), pk=pk)
    context: dict[str, Any] = {"run": run, "index": _index_of(run)}
    if run.state == Job.State.DONE:
        result = from_json(run.result, Result)
        context |= {"result": result, "page": paginate(request, result.changes, per_page=100)}
        context |= _comparison(_index_of(run), result) if result.closes else {}
    return render(request, "levels/backtest.html", context)


@role_required(*INSIDERS)
def levels_file(request: DeskRequest, pk: int) -> HttpResponse:
    return download_sheet(levels_sheet(_result(pk).closes), f"backtest-{pk}-levels", "csv")


@role_required(*INSIDERS)
def changes_file(request: DeskRequest, pk: int) -> HttpResponse:
    return download_sheet(changes_sheet(_result(pk).changes), f"backtest-{pk}-changes", "csv")


def _index_of(run: Job) -> Index:
    return INDICES[run.arguments["index"]]


def _result(pk: int) -> Result:
    return from_json(get_object_or_404(backtests.runs(), pk=pk, state=Job.State.DONE).result, Result)


def _comparison(index: Index, result: Result) -> dict[str, Any]:
    first, last = result.closes[0], result.closes[-1]
    official: dict[date, Decimal] = dict(published.closes(index, first.date, last.date).values_list("date", "level"))
    curves = [charts.Curve(_("Back-test"), {each.date: each.level for each in result.closes})]
    curves += [charts.Curve(_("Official"), official)] if official else []
    codes: dict[date, list[str]] = {}
    for change in result.changes:
        codes.setdefault(change.date, []).append(change.code)
    marks = [charts.Mark(day, " ".join(changed[:8]), "") for day, changed in codes.items()]
    return {
        "first": first,
        "last": last,
        "growth": (last.level / first.level - 1) * 100,
        "official": official.get(last.date),
        "figure": charts.level_chart(curves, marks),
    }
