"""The files for any index and day."""

from datetime import date

from django import forms
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseNotFound
from django.shortcuts import render
from django.urls import reverse
from django.utils.cache import get_conditional_response
from django.utils.http import quote_etag
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import conditional_page, require_safe

from calculation.calendar import parse_day
from calculation.messages import Refusal
from calculation.registry import INDICES, index_named
from reviews.announcements.addresses import absolute
from reviews.announcements.data import constituents
from reviews.announcements.data.changes import Record, record_of
from reviews.announcements.data.files import DAILY_FILES, PRO_FORMA, DailyFile, require_past
from reviews.announcements.data.package import assemble, usual_version, was_passed_over
from reviews.announcements.data.rows import MEANINGS
from reviews.announcements.labels import demo_marked
from reviews.announcements.models import Package
from reviews.announcements.search import index_choices
from reviews.core import clock
from reviews.core.access import public
from reviews.core.forms import DateInput
from reviews.core.wording import say
from reviews.exports.downloads import download, download_sheet
from reviews.levels.public import public_calendar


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
            context["package"] = _package_offer(day)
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
        return _not_found(refusal)


@public
@require_safe
def package(request: HttpRequest, on: str, version: int | None = None) -> HttpResponse:
    """`latest` is the newest version of the newest day. A header leads from an earlier version to the newest."""
    packages = Package.objects.headlines()
    try:
        day = parse_day(on) if on != "latest" else packages.values_list("date", flat=True).last() or clock.today()
        versions = {frozen.version: frozen for frozen in packages.filter(date=day)}
        if version is not None and version not in versions:
            raise Refusal("The package of %(day)s has no version %(version)s.", day=day, version=version)
        if not versions:
            return download(assemble(day), f"package-{day}.zip")
    except Refusal as refusal:
        return _not_found(refusal)
    newest = versions[max(versions)]
    if version is not None:
        return _frozen(request, versions[version], newest)
    return _frozen(request, newest if on == "latest" else usual_version(list(versions.values())), newest)


def _frozen(request: HttpRequest, chosen: Package, newest: Package) -> HttpResponse:
    etag = quote_etag(chosen.sha256)
    response = get_conditional_response(request, etag=etag) or download(bytes(chosen.content), f"{chosen}.zip")
    response["ETag"] = etag
    if chosen != newest:
        response["Link"] = f'<{absolute(newest.get_absolute_url())}>; rel="latest-version"'
    return response


def _not_found(refusal: Refusal) -> HttpResponse:
    return HttpResponseNotFound(say(refusal.message), content_type="text/plain; charset=utf-8")


def _package_offer(day: date) -> dict[str, object] | None:
    """The package of the last business day up to `day` that has one, with its versions, newest first."""
    closed = public_calendar().on_or_before(day)
    if not was_passed_over(closed):
        closed = Package.objects.filter(date__lte=day).values_list("date", flat=True).last() or date.min
    versions = [
        (frozen, [INDICES[slug] for slug in frozen.missing])
        for frozen in Package.objects.headlines().filter(date=closed).reverse()
    ]
    return {"day": closed, "versions": versions} if closed > date.min else None


def _offers(record: Record, day: date) -> list[dict[str, object]]:
    """Each file for the last day that has it. Where changes fall on several days, a pro-forma for each."""
    coming = record.coming_dates(day)
    return [
        _offer(record, file, file.latest_day(record, day), effective)
        for file in DAILY_FILES.values()
        if file.is_offered(record)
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
