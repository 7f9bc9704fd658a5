"""An index's method page. It reads the public view and nothing else."""

from dataclasses import dataclass
from datetime import date

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from calculation.messages import Message
from calculation.method import Clause
from reviews.core.access import public
from reviews.levels.forms import DayForm
from reviews.levels.public import STANDINGS, PublicView, RuleLine
from reviews.levels.views.lookup import index_or_404


@dataclass(frozen=True)
class Number:
    """A parameter's value on the page's day, if its rule had begun, and the next one that is known."""

    label: Message
    in_force: RuleLine | None
    following: RuleLine | None


@dataclass(frozen=True)
class StatedClause:
    clause: Clause
    bases: list[str]
    numbers: list[Number]


@public
@require_safe
def method(request: HttpRequest, slug: str) -> HttpResponse:
    form = DayForm(request.GET)
    asked = form.cleaned_data["on"] if form.is_valid() else None
    view = PublicView.of(index_or_404(slug), asked or date.max)
    day = asked or view.day
    context = {
        "index": view.index,
        "form": DayForm(initial={"on": day}) if form.is_valid() else form,
        "day": day,
        "is_today": day == PublicView.of(view.index).day,
        "chapters": [
            (chapter.title, [_stated(view, clause, day) for clause in chapter.clauses])
            for chapter in view.index.method.chapters
        ],
        "bases": STANDINGS,
    }
    return render(request, "levels/method.html", context)


def _stated(view: PublicView, clause: Clause, day: date) -> StatedClause:
    numbers = []
    for key in (*clause.percentages, *clause.numbers):
        parameter = view.index.parameters[key]
        lines = view.values_of(parameter, day, as_percent=key in clause.percentages)
        in_force = next((line for line in lines if line.is_in_force), None)
        following = next((line for line in lines if line.starts_on and line.starts_on > day), None)
        numbers.append(Number(parameter.label, in_force, following))
    return StatedClause(clause, [str(STANDINGS[basis]) for basis in clause.bases], numbers)
