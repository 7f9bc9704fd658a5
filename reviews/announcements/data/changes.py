"""An index's changes, each with the notice that announced it."""

from dataclasses import dataclass, replace
from datetime import date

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


def record_of(index: Index, day: date = date.max) -> Record:
    """A notice published after `day` is left out, so a past day's files show what was announced then."""
    publications = Publication.objects.filter(notice__index=index.slug).order_by("proposal__decision")
    if day >= clock.today():
        situation = official_situation(index)
    else:
        publications = publications.filter(notice__published_at__date__lte=day)
        decisions = tuple(publications.values_list("proposal__decision", flat=True))
        situation = situation_at(index, replace(current_pin(index), decision_ids=decisions))
    notices = Notice.objects.headlines().filter(index=index.slug).in_bulk()
    stated = publications.values_list(
        "notice", "proposal__decision__changes__date", "proposal__decision__changes__code"
    )
    # Where a correction states a change again, its notice is the one in force.
    notice_of = {(effective, code): notices[notice] for notice, effective, code in stated if notice in notices}
    changes = [Announced(each, notice_of.get((each.date, each.code))) for each in situation.membership.changes]
    known = [each for each in changes if each.notice or each.change.date <= day or day >= clock.today()]
    return Record(index, situation, sorted(known, key=lambda each: (each.change.date, each.change.code)))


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
