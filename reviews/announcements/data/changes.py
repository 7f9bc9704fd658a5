"""An index's changes, each with the notice that announced it."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from operator import attrgetter

from calculation.holdings import Change
from calculation.index import Index
from calculation.levels.spin_offs import temporary_changes
from reviews.announcements.data.rows import IndexChange
from reviews.announcements.models import Notice, Publication
from reviews.levels.public import PublicView


@dataclass(frozen=True)
class Announced:
    """Loaded history has no notice."""

    change: Change
    notice: Notice | None


class Record(PublicView):
    """The public view, with the notices behind its changes."""

    @cached_property
    def notices(self) -> dict[int, Notice]:
        """By the id of the decision that each announced."""
        publications = Publication.objects.filter(proposal__decision__in=[made.decision for made in self.decisions])
        notice_ids = dict(publications.values_list("proposal__decision", "notice"))
        notices = Notice.objects.headlines().in_bulk(set(notice_ids.values()))
        return {decision: notices[notice] for decision, notice in notice_ids.items()}

    @cached_property
    def changes(self) -> list[Announced]:
        """With the entry and the exit of each spun-off company."""
        return self.with_notices(
            [*self.situation.membership.changes, *temporary_changes(self.index.levels, self.situation)]
        )

    def with_notices(self, changes: Iterable[Change]) -> list[Announced]:
        """By date and code. Where a correction states a change again, its notice is the one in force."""
        notices = {
            (change.date, change.code): self.notices.get(made.decision)
            for made in self.decisions
            for change in made.ruling.changes
        }
        in_order = sorted(changes, key=attrgetter("date", "code"))
        return [Announced(change, notices.get((change.date, change.code))) for change in in_order]

    def coming_dates(self, day: date) -> list[date]:
        return sorted({announced.change.date for announced in self.changes if announced.change.date > day})


def record_of(index: Index, day: date = date.max) -> Record:
    """The index as the public knew it at the end of `day`, by default today."""
    return Record.of(index, day)


def with_notices(index: Index, changes: Iterable[Change], day: date = date.max) -> list[Announced]:
    return record_of(index, day).with_notices(changes)


def change_rows(index: Index, changes: list[Announced], record: Record | None = None) -> list[IndexChange]:
    """The stocks have their names of the record's day, by default today's."""
    record = record or record_of(index)
    return [_row(record, announced.change, announced.notice) for announced in changes]


def _row(record: Record, change: Change, notice: Notice | None) -> IndexChange:
    holding = change.holding
    return IndexChange(
        change.date,
        record.index.slug,
        change.kind.value,
        change.code,
        *record.names(change.code),
        factor=holding.factor if holding else None,
        capping_ratio=holding.capping_ratio if holding else None,
        reason=change.reason.key,
        notice=notice.number if notice else None,
        announced_on=notice.published_on if notice else None,
    )
