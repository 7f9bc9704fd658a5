"""An index's changes, each with the notice that announced it."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from operator import attrgetter

from django.db.models import QuerySet

from calculation.holdings import Change
from calculation.index import Index
from calculation.situation import Situation
from reviews.announcements.data.names import names_of
from reviews.announcements.data.rows import IndexChange
from reviews.announcements.models import Notice, Publication
from reviews.core import clock
from reviews.indices.situations import current_pin, official_situation, situation_at


@dataclass(frozen=True)
class Announced:
    """Loaded history has no notice."""

    change: Change
    notice: Notice | None


@dataclass(frozen=True)
class Record:
    """The official situation as the public knew it at the end of some day."""

    index: Index
    situation: Situation
    changes: list[Announced]

    def coming_dates(self, day: date) -> list[date]:
        return sorted({each.change.date for each in self.changes if each.change.date > day})


def record_of(index: Index, day: date = date.max) -> Record:
    """A notice published after `day` is left out, so a past day's files show what was announced then."""
    if day >= clock.today():
        situation = official_situation(index)
        return Record(index, situation, with_notices(index, situation.membership.changes))
    decisions = tuple(_publications(index, day).values_list("proposal__decision", flat=True))
    situation = situation_at(index, replace(current_pin(index), decision_ids=decisions))
    changes = with_notices(index, situation.membership.changes, day)
    # Nobody recorded when loaded history was announced, so it counts from its own date.
    return Record(index, situation, [each for each in changes if each.notice or each.change.date <= day])


def with_notices(index: Index, changes: Iterable[Change], day: date = date.max) -> list[Announced]:
    """By date and code. Where a correction states a change again, its notice is the one in force."""
    stated = _publications(index, day).values_list(
        "proposal__decision__changes__date", "proposal__decision__changes__code", "notice"
    )
    notice_id = {(effective, code): notice for effective, code, notice in stated}
    notices = Notice.objects.headlines().in_bulk(set(notice_id.values()))
    return [
        Announced(each, notices.get(notice_id.get((each.date, each.code))))
        for each in sorted(changes, key=attrgetter("date", "code"))
    ]


def _publications(index: Index, day: date) -> QuerySet[Publication]:
    published = Publication.objects.filter(notice__index=index.slug, notice__published_at__date__lte=day)
    return published.order_by("proposal__decision")


def change_rows(index: Index, changes: list[Announced]) -> list[IndexChange]:
    names = names_of(each.change.code for each in changes)
    return [_row(index, each.change, each.notice, names[each.change.code]) for each in changes]


def _row(index: Index, change: Change, notice: Notice | None, names: tuple[str, str]) -> IndexChange:
    holding = change.holding
    return IndexChange(
        change.date,
        index.slug,
        change.kind.value,
        change.code,
        *names,
        factor=holding.factor if holding else None,
        capping_ratio=holding.capping_ratio if holding else None,
        reason=change.reason.key,
        notice=notice.number if notice else None,
        announced_on=notice.published_on if notice else None,
    )
