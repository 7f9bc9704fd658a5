"""The public calendar: the dates that the guidebooks fix, and those of published notices."""

import datetime as dt
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Self

from django.db import models
from django.utils.translation import gettext_lazy as _

from calculation.index import Index
from calculation.timing import Timing
from reviews.announcements.data.changes import Record, record_of
from reviews.announcements.models import Notice, Publication
from reviews.core.wording import say
from reviews.levels.public import PublishedRuling


class Occasion(models.TextChoices):
    BASE = "base", _("Base date")
    ANNOUNCE_BY = "announce_by", _("Last day to announce")
    ANNOUNCE_ON = "announce_on", _("Announcement day")
    PUBLISHED = "published", _("Notice published")
    EFFECTIVE = "effective", _("Effective date")


@dataclass(frozen=True)
class Entry:
    """`key` stays the same when the date moves, so that a subscribed calendar moves the entry too.

    `sequence` counts its revisions, and `revised_at` is the moment of the last.
    """

    key: str
    date: dt.date
    index: Index
    occasion: Occasion
    notice: Notice | None = None
    sequence: int = 0
    revised_at: dt.datetime | None = None

    def following(self, earlier: "Entry", moment: dt.datetime | None) -> Self:
        """This entry as the next revision of `earlier`."""
        return replace(self, key=earlier.key, sequence=earlier.sequence + 1, revised_at=moment)

    @property
    def subject(self) -> str:
        if self.notice is None:
            return str(Notice.Kind.REVIEW.label)
        return self.notice.title.removeprefix(f"{say(self.index.name)}: ")

    @property
    def tone(self) -> str:
        return {Occasion.BASE: "", Occasion.EFFECTIVE: "good", Occasion.PUBLISHED: "info"}.get(self.occasion, "warning")

    @property
    def headline(self) -> str:
        return f"{say(self.index.name)} · {self.occasion.label} · {self.subject}"


def entries(indices: Iterable[Index], first: dt.date, last: dt.date) -> list[Entry]:
    found: list[Entry] = []
    for index in indices:
        found += _entries_of(record_of(index), range(first.year - 1, last.year + 1))
    return sorted((entry for entry in found if first <= entry.date <= last), key=lambda entry: entry.date)


def _entries_of(record: Record, years: range) -> list[Entry]:
    """Once a review is published, its notice's own dates take the place of the scheduled ones."""
    reviews = Publication.objects.filter(
        notice__index=record.index.slug, proposal__kind=Notice.Kind.REVIEW, proposal__corrects=None
    )
    base_dates = dict(reviews.values_list("proposal__decision", "proposal__base_date"))
    scheduled = _scheduled(record, years)
    awaited = {
        decision: entry
        for decision, base_date in base_dates.items()
        for entry in scheduled.get(base_date, [])
        if entry.occasion == Occasion.EFFECTIVE
    }
    return [
        *(
            entry
            for base_date, review in scheduled.items()
            for entry in review
            if entry.occasion == Occasion.BASE or base_date not in base_dates.values()
        ),
        *(
            Entry(f"{notice}-published", notice.published_on, record.index, Occasion.PUBLISHED, notice)
            for notice in dict.fromkeys(record.notices[made.decision] for made in _announced(record))
        ),
        *_effective_dates(record, awaited),
    ]


def _scheduled(record: Record, years: range) -> dict[dt.date | None, list[Entry]]:
    """Each review's entries by its base date. They count the closures and editions that have moved them."""
    earlier: dict[str, Entry] = {}
    reviews: dict[dt.date | None, list[Entry]] = {}
    for schedule in record.schedules(years):
        reviews = {}
        for timing in schedule.reviews:
            for entry in _dates_of(record.index, timing):
                known = earlier.setdefault(entry.key, replace(entry, revised_at=schedule.since))
                if known.date != entry.date:
                    known = earlier[entry.key] = entry.following(known, schedule.since)
                reviews.setdefault(timing.base_date, []).append(known)
    return reviews


def _dates_of(index: Index, timing: Timing) -> Iterator[Entry]:
    announcing = Occasion.ANNOUNCE_ON if timing.announce_from == timing.announce_by else Occasion.ANNOUNCE_BY
    dates = {Occasion.BASE: timing.base_date, announcing: timing.announce_by, Occasion.EFFECTIVE: timing.effective_date}
    for occasion, day in dates.items():
        if day:
            yield Entry(f"{index.slug}-{timing.effective_date:%Y-%m}-{occasion}", day, index, occasion)


def _effective_dates(record: Record, awaited: dict[int, Entry]) -> list[Entry]:
    """The dates of the changes that stand, found by going through the decisions in order.

    A review's first date takes over its scheduled entry, which `awaited` gives by decision. A correction takes over
    the entries that it voids, and those left over are cancelled. An entry that several matters share stays with the
    others when one of them is corrected.
    """
    by_matter: dict[int, list[Entry]] = {}
    for made in _announced(record):
        notice, ruling = record.notices[made.decision], made.ruling
        earlier = by_matter.pop(ruling.matter, [])
        kept = [entry for entry in earlier if entry.date < (ruling.voids_from or dt.date.max)]
        in_use = {entry.key for standing in (kept, *by_matter.values()) for entry in standing}
        vacated = [entry for entry in (*earlier, awaited.get(made.decision)) if entry and entry.key not in in_use]
        days = sorted({change.date for change in ruling.changes})
        predecessors = _matched(days, vacated)
        for day in days:
            entry = Entry(f"{notice}-effective-{day}", day, record.index, Occasion.EFFECTIVE, notice)
            kept.append(entry.following(predecessors[day], notice.published_at) if day in predecessors else entry)
        by_matter[ruling.matter] = kept
    return list({(entry.date, entry.notice): entry for standing in by_matter.values() for entry in standing}.values())


def _matched(days: list[dt.date], vacated: list[Entry]) -> dict[dt.date, Entry]:
    """An entry stays on its day if it can. The others go to the new days in order."""
    unmoved = {entry.date: entry for entry in vacated if entry.date in days}
    new_days = (day for day in days if day not in unmoved)
    return unmoved | dict(zip(new_days, (entry for entry in vacated if entry.date not in days), strict=False))


def _announced(record: Record) -> list[PublishedRuling]:
    return [made for made in record.decisions if made.decision in record.notices]
