"""Filters and tags that every template has."""

from typing import Any

from django import template
from django.core.paginator import Page
from django.template import Context

from reviews.core import charts, formatting, wording
from reviews.core.models import Job
from reviews.core.navigation import Link, sections_for

register = template.Library()

for _filter in (
    wording.say,
    wording.labelled,
    wording.listed,
    formatting.number,
    formatting.signed,
    formatting.percent,
    formatting.yen,
    formatting.yen_short,
    formatting.day,
    formatting.weekday,
    formatting.moment,
):
    register.filter(_filter.__name__, _filter)


@register.simple_tag(takes_context=True)
def navigation(context: Context) -> list[Link]:
    return sections_for(context["request"]) if "request" in context else []


@register.inclusion_tag("core/_pagination.html", takes_context=True)
def pagination(context: Context, page: "Page[Any]", parameter: str = "page") -> dict[str, object]:
    def url(number: int) -> str:
        query = context["request"].GET.copy()
        query[parameter] = str(number)
        return f"?{query.urlencode()}"

    labels = page.paginator.get_elided_page_range(page.number, on_each_side=2, on_ends=1)
    return {
        "page": page,
        "links": [(label, url(label) if isinstance(label, int) else None) for label in labels],
        "previous": page.has_previous() and url(page.number - 1),
        "next": page.has_next() and url(page.number + 1),
    }


@register.inclusion_tag("core/_job.html")
def job_progress(job: Job, then: str = "") -> dict[str, object]:
    return {"job": job, "then": then}


@register.inclusion_tag("core/_chart.html")
def chart(figure: Any, caption: str) -> dict[str, object]:
    return {"figure": charts.figure_data(figure), "caption": caption}
