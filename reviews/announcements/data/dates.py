"""The public calendar: the dates that the guidebooks fix, and those of published notices."""

import datetime as dt
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from django.db import models
from django.utils.translation import gettext_lazy as _

from calculation.index import Index
from calculation.rulings import standing_changes
from reviews.announcements.data.changes import with_notices
from reviews.announcements.models import Notice, Publication
from reviews.committee.scanning import scheduled_reviews
from reviews.core.wording import say
from reviews.indices.decisions import load_rulings
from reviews.indices.situations import calendar_situation


class Occasion(models.TextChoices):
    BASE = "base", _("Base date")
    ANNOUNCE_BY = "announce_by", _("Last day to announce")
    ANNOUNCE_ON = "announce_on", _("Announcement day")
    PUBLISHED = "published", _("Notice published")
    EFFECTIVE = "effective", _("Effective date")


@dataclass(frozen=True)
class Entry:
    """`key` stays the same when a review's date moves, so that a subscribed calendar moves the entry too."""

    key: str
    date: dt.date
    index: Index
    occasion: Occasion
    notice: Notice | None = None

    @property
    def subject(self) -> str:
        return self.notice.title if self.notice else str(Notice.Kind.REVIEW.label)

    @property
    def tone(self) -> str:
        return {Occasion.BASE: "", Occasion.EFFECTIVE: "good", Occasion.PUBLISHED: "info"}.get(self.occasion, "warning")

    @property
    def headline(self) -> str:
        return f"{say(self.index.name)} · {self.occasion.label} · {self.subject}"


def entries(indices: Iterable[Index], first: dt.date, last: dt.date) -> list[Entry]:
    found: list[Entry] = []
    for index in indices:
        found += [*_scheduled(index, range(first.year - 1, last.year + 1)), *_announced(index)]
    return sorted((entry for entry in found if first <= entry.date <= last), key=lambda entry: entry.date)


def _scheduled(index: Index, years: range) -> Iterator[Entry]:
    """Once a review is published, its notice's own dates take the place of the scheduled ones."""
    reviews = Publication.objects.filter(notice__index=index.slug, proposal__kind=Notice.Kind.REVIEW)
    published = set(reviews.values_list("proposal__base_date", flat=True))
    for timing in scheduled_reviews(index, calendar_situation(index), years):
        dates = {Occasion.BASE: timing.base_date}
        if timing.base_date not in published:
            announcing = Occasion.ANNOUNCE_ON if timing.announce_from == timing.announce_by else Occasion.ANNOUNCE_BY
            dates |= {announcing: timing.announce_by, Occasion.EFFECTIVE: timing.effective_date}
        for occasion, day in dates.items():
            if day:
                yield Entry(f"{index.slug}-{timing.effective_date:%Y-%m}-{occasion}", day, index, occasion)


def _announced(index: Index) -> Iterator[Entry]:
    """A change that a correction has cancelled has no effective date any more."""
    for notice in Notice.objects.headlines().filter(index=index.slug).order_by("id"):
        yield Entry(f"{notice}-published", notice.published_on, index, Occasion.PUBLISHED, notice)
    standing = with_notices(index, standing_changes(load_rulings(index)))
    for day, notice in dict.fromkeys((each.change.date, each.notice) for each in standing if each.notice):
        yield Entry(f"{notice}-effective-{day}", day, index, Occasion.EFFECTIVE, notice)
