"""The files for any index and day."""

from datetime import date

from django import forms
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseNotFound
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import conditional_page, require_safe

from calculation.calendar import parse_day
from calculation.messages import Refusal
from calculation.registry import INDICES, index_named
from reviews.announcements.data import constituents
from reviews.announcements.data.changes import Record, record_of
from reviews.announcements.data.files import DAILY_FILES, PRO_FORMA, DailyFile, require_past
from reviews.announcements.data.rows import MEANINGS
from reviews.announcements.labels import demo_marked
from reviews.announcements.search import index_choices
from reviews.core import clock
from reviews.core.access import public
from reviews.core.forms import DateInput
from reviews.core.wording import say
from reviews.exports.downloads import download_sheet


class DayForm(forms.Form):
    index = forms.ChoiceField(label=_("Index"), choices=index_choices)
    on = forms.DateField(label=_("Date"), widget=DateInput)


@public
@require_safe
def files(request: HttpRequest) -> HttpResponse:
    usual = {"index": next(iter(INDICES)), "on": clock.today().isoformat()}
    form = DayForm({name: request.GET.get(name) or value for name, value in usual.items()})
    context: dict[str, object] = {"form": form, "meanings": MEANINGS}
    if form.is_valid():
        day = form.cleaned_data["on"]
        try:
            require_past(day)
            record = record_of(INDICES[form.cleaned_data["index"]], day)
            constituents.require_opened(record.situation, day)
            context |= {"index": record.index, "offers": _offers(record, day)}
        except Refusal as refusal:
            context["refusal"] = refusal.message
    return render(request, "announcements/files.html", context)


@public
@require_safe
@conditional_page
def daily_file(request: HttpRequest, index: str, on: str, name: str, extension: str) -> HttpResponse:
    if (file := DAILY_FILES.get(name)) is None:
        raise Http404
    try:
        day = clock.today() if on == "latest" else parse_day(on)
        require_past(day)
        record = record_of(index_named(index), day)
        day = file.latest_day(record, day) if on == "latest" else day
        stem = f"{index}-{name}-{day}"
        if file is PRO_FORMA and (effective := request.GET.get("effective")):
            rows = constituents.pro_forma(record, day, parse_day(effective))
            return download_sheet(file.sheet(demo_marked(name), rows), f"{stem}-for-{effective}", extension)
        return download_sheet(file.sheet(demo_marked(name), file.rows(record, day)), stem, extension)
    except Refusal as refusal:
        return HttpResponseNotFound(say(refusal.message), content_type="text/plain; charset=utf-8")


def _offers(record: Record, day: date) -> list[dict[str, object]]:
    """Each file for the last day that has it. Where changes fall on several days, a pro-forma for each."""
    coming = record.coming_dates(day)
    return [
        _offer(record, file, file.latest_day(record, day), effective)
        for file in DAILY_FILES.values()
        if not file.needs_close or record.last_close
        for effective in (coming if file is PRO_FORMA and coming else [None])
    ]


def _offer(record: Record, file: DailyFile, day: date, effective: date | None) -> dict[str, object]:
    query = {"effective": effective.isoformat()} if effective else None
    links = {
        extension.upper(): reverse(
            "announcements:daily_file", args=[record.index.slug, day, file.name, extension], query=query
        )
        for extension in ("csv", "xlsx")
    }
    return {"file": file, "day": day, "effective": effective, "links": links}
