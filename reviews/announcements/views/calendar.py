"""The calendar, as a page and for calendar programs."""

from calendar import Calendar
from datetime import UTC, date, datetime, time, timedelta

import icalendar
from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import conditional_page, require_safe

from calculation.calendar import DAY, add_months
from calculation.index import Index
from calculation.registry import INDICES
from reviews.announcements.addresses import absolute, site_host
from reviews.announcements.data.dates import Entry, entries
from reviews.announcements.labels import demo_marked
from reviews.announcements.search import index_choices
from reviews.core import clock
from reviews.core.access import public
from reviews.exports.downloads import download
from reviews.levels.public import public_calendar

_YEARS = range(1990, 2100)
_MONTHS_AHEAD = 12


class CalendarForm(forms.Form):
    index = forms.ChoiceField(
        label=_("Index"), choices=lambda: [("", _("All indices")), *index_choices()], required=False
    )
    month = forms.DateField(input_formats=["%Y-%m"], required=False, widget=forms.HiddenInput)

    def clean_month(self) -> date | None:
        month: date | None = self.cleaned_data["month"]
        return month if month and month.year in _YEARS else None

    def chosen(self) -> tuple[list[Index], date]:
        """Whatever cannot be read counts as not chosen."""
        self.is_valid()
        slug = self.cleaned_data.get("index")
        indices = [INDICES[slug]] if slug else list(INDICES.values())
        return indices, self.cleaned_data.get("month") or clock.today().replace(day=1)


@public
@require_safe
def calendar(request: HttpRequest) -> HttpResponse:
    form = CalendarForm(request.GET)
    indices, month = form.chosen()
    following, market = add_months(month, 1), public_calendar()
    found = entries(indices, month, add_months(month, _MONTHS_AHEAD) - DAY)
    weeks = [
        [{"date": day, "is_open": market.is_business_day(day), "marks": _marks(found, day)} for day in week]
        for week in Calendar().monthdatescalendar(month.year, month.month)
    ]
    context = {
        "form": form,
        "today": clock.today(),
        "month": month,
        "previous": add_months(month, -1),
        "following": following,
        "weeks": weeks,
        "entries": [entry for entry in found if entry.date < following],
        "later": [entry for entry in found if entry.date >= following],
    }
    return render(request, "announcements/calendar.html", context)


@public
@require_safe
@conditional_page
def calendar_file(request: HttpRequest) -> HttpResponse:
    """From the start of last year to the end of the next."""
    year = clock.today().year
    indices, _month = CalendarForm(request.GET).chosen()
    name = demo_marked(str(_("Index Desk calendar")))
    feed = icalendar.Calendar(version="2.0", prodid="-//Index Desk//Calendar//EN")
    feed.add("name", name)
    feed.add("x-wr-calname", name)
    feed.add("refresh-interval", timedelta(hours=1), parameters={"VALUE": "DURATION"})
    for entry in entries(indices, date(year - 1, 1, 1), date(year + 1, 12, 31)):
        feed.add_component(_event(entry, datetime.combine(date(year - 1, 1, 1), time(), UTC)))
    return download(feed.to_ical(), "calendar.ics", inline=True)


def _marks(found: list[Entry], day: date) -> list[Entry]:
    """One for each index and occasion, however many notices the day has."""
    return list({(entry.index.slug, entry.occasion): entry for entry in found if entry.date == day}.values())


def _event(entry: Entry, long_known: datetime) -> icalendar.Event:
    event = icalendar.Event()
    event.add("uid", f"{entry.key}@{site_host()}")
    event.add("dtstamp", entry.revised_at or (entry.notice.published_at if entry.notice else long_known))
    event.add("sequence", entry.sequence)
    event.add("dtstart", entry.date)
    event.add("dtend", entry.date + DAY)
    event.add("summary", demo_marked(entry.headline))
    event.add("transp", "TRANSPARENT")
    event.add("url", absolute(entry.notice.get_absolute_url() if entry.notice else reverse("announcements:calendar")))
    if entry.notice:
        event.add("description", entry.notice.summary)
    return event
