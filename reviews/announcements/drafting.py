"""From published proposals to a notice's words. Only what is read here can reach the public.

Staff's notes, checks, cautions, opinions and a review's working tables are never read.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime

from django.conf import settings
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from calculation.corrections import substance
from calculation.holdings import Change, ChangeKind
from calculation.tables import Cell, ColumnKind, Table
from reviews.announcements.content import CANCEL, Content, StatedChange, StatedColumn, StatedTable
from reviews.announcements.languages import active_language
from reviews.announcements.models import Notice
from reviews.committee.models import Proposal
from reviews.core.wording import say
from reviews.market.models import Security

Securities = Mapping[str, Security]


class Draft:
    """Gathers the facts once; `content` then words them in the active language."""

    def __init__(self, number: str, proposals: Sequence[Proposal], published_at: datetime) -> None:
        self._number, self._published_at = number, published_at
        self._proposals = sorted(proposals, key=lambda each: (each.kind != Proposal.Kind.REVIEW, each.effective_date))
        self._changes = [change for each in self._proposals for change in _changes_of(each)]
        voided = [change for each in self._proposals for change in _voided_by(each)]
        # One that goes ahead with other figures must never read as cancelled.
        self._amended = set(map(_identity, voided)) & set(map(_identity, self._changes))
        self._cancelled = [change for change in voided if _identity(change) not in self._amended]
        self._tables = [table for each in self._proposals for table in _public_tables(each)]
        self._excepted = [each for each in self._proposals if _used_exception(each, published_at.date())]
        corrected = Notice.objects.filter(publications__proposal__in=[each.corrects_id for each in proposals])
        self._corrects = tuple(corrected.order_by("id").values_list("number", flat=True).distinct())
        codes = {each.code for each in (*self._changes, *self._cancelled)} | _codes_in(self._tables)
        self.securities = {code: Security(code=code) for code in codes} | Security.objects.in_bulk(codes)

    def content(self) -> Content:
        leading = self._proposals[0]
        subjects = tuple(dict.fromkeys(say(each.title) for each in self._proposals))
        dates = {each.date for each in self._changes} or {each.effective_date for each in self._proposals}
        return Content(
            number=self._number,
            language=active_language(),
            index=leading.index,
            index_name=say(leading.rules.name),
            factor_name=say(leading.rules.factor_name),
            kind=str(Notice.Kind.CORRECTION if self._corrects else leading.kind),
            title=_title(subjects),
            subjects=subjects,
            published_at=self._published_at.replace(microsecond=0),
            base_date=leading.base_date,
            effective_dates=tuple(sorted(dates)),
            summary=self._summary(),
            corrects=self._corrects,
            exceptions=tuple(dict.fromkeys(map(_exception, self._excepted))),
            changes=(
                *map(self._announced, self._changes),
                *(_stated(each, CANCEL + each.kind.value, self.securities) for each in self._cancelled),
            ),
            tables=tuple(_stated_table(table, self.securities) for table in self._tables),
            remark=_("This is a demonstration. Every company and figure in it is made up.") if settings.DEMO else "",
        )

    def _announced(self, change: Change) -> StatedChange:
        stated = _stated(change, change.kind.value, self.securities)
        if _identity(change) not in self._amended:
            return stated
        amendment = _("These figures replace the ones announced earlier.")
        return replace(stated, explanation=f"{stated.explanation} {amendment}")

    def _summary(self) -> str:
        counts = Counter(change.kind for change in self._changes)
        added, deleted, revised = (counts[kind] for kind in (ChangeKind.ADD, ChangeKind.DELETE, ChangeKind.FACTOR))
        cancelled = len(self._cancelled)
        phrases = [
            (ngettext("%(count)s addition", "%(count)s additions", added), added),
            (ngettext("%(count)s deletion", "%(count)s deletions", deleted), deleted),
            (ngettext("%(count)s factor change", "%(count)s factor changes", revised), revised),
            (ngettext("%(count)s change cancelled", "%(count)s changes cancelled", cancelled), cancelled),
        ]
        counted = [phrase % {"count": count} for phrase, count in phrases if count]
        return " · ".join(counted or (say(table.title) for table in self._tables)) or _(
            "No change to constituents or factors"
        )


def _changes_of(proposal: Proposal) -> list[Change]:
    changes = proposal.current_revision.outcome.changes
    order = list(ChangeKind)
    return sorted(filter(_concerns_funds, changes), key=lambda each: (each.date, order.index(each.kind), each.code))


def _concerns_funds(change: Change) -> bool:
    """Not so if all that moves is the criterion under which a constituent is kept."""
    holding, previous = change.holding, change.previous
    if holding is None or previous is None or holding.selected_by == previous.selected_by:
        return True
    return replace(previous, selected_by=holding.selected_by) != holding


def _voided_by(proposal: Proposal) -> list[Change]:
    """What a correction takes back, and does not state again just as it was."""
    voids_from = proposal.decision.voids_from if proposal.decision else None
    if proposal.corrects is None or voids_from is None:
        return []
    kept = substance(_changes_of(proposal))
    return [each for each in _changes_of(proposal.corrects) if each.date >= voids_from and substance([each]) - kept]


def _identity(change: Change) -> tuple[date, str, ChangeKind]:
    return change.date, change.code, change.kind


def _public_tables(proposal: Proposal) -> tuple[Table, ...]:
    """All of a statement's. Any other proposal's are working papers, but for one that is written for the notice."""
    tables = proposal.current_revision.outcome.tables
    return tuple(each for each in tables if proposal.kind == Proposal.Kind.STATEMENT or each.key == "notice")


def _used_exception(proposal: Proposal, day: date) -> bool:
    consented = proposal.current_revision.exceptions.filter(publish_on=day).exclude(consented_by=None)
    return consented.exists() and not proposal.timing.permits(day)


def _codes_in(tables: Sequence[Table]) -> set[str]:
    return {
        cell
        for table in tables
        for column in table.columns
        if column.kind == ColumnKind.STOCK
        for row in table.rows
        if isinstance(cell := row.get(column.key), str)
    }


def _title(subjects: Sequence[str]) -> str:
    if not (others := len(subjects) - 1):
        return subjects[0]
    title = ngettext("%(title)s, and %(count)s other matter", "%(title)s, and %(count)s other matters", others)
    return title % {"title": subjects[0], "count": others}


def _exception(proposal: Proposal) -> str:
    timing = proposal.timing
    if timing.announce_from == timing.announce_by:
        sentence = _("By an approved exception, “%(title)s” is not announced on the usual day, %(day)s.")
    else:
        sentence = _("By an approved exception, “%(title)s” is announced after the usual last day, %(day)s.")
    return sentence % {"title": say(proposal.title), "day": timing.announce_by.isoformat()}


def _stated(change: Change, word: str, securities: Securities) -> StatedChange:
    holding, previous, security = change.holding, change.previous, securities[change.code]
    return StatedChange(
        date=change.date,
        change=word,
        code=change.code,
        name=security.name,
        name_ja=security.name_ja,
        sector=say(change.sector),
        factor=holding.factor if holding else None,
        capping_ratio=holding.capping_ratio if holding else None,
        planned_factor=holding.planned_factor if holding else None,
        previous_factor=previous.factor if previous else None,
        previous_capping_ratio=previous.capping_ratio if previous else None,
        reason=change.reason.key,
        explanation=say(change.reason.explanation),
        clause=change.reason.clause,
    )


def _stated_table(table: Table, securities: Securities) -> StatedTable:
    """Each stock's name of today is written into a column beside its code."""
    columns: list[StatedColumn] = []
    rows: list[dict[str, str | None]] = [{} for _row in table.rows]
    for column in table.columns:
        is_stock = column.kind == ColumnKind.STOCK
        columns.append(StatedColumn(column.key, say(column.label), ColumnKind.TEXT if is_stock else column.kind))
        if is_stock:
            columns.append(StatedColumn(f"{column.key}_name", _("Name"), ColumnKind.TEXT))
        for stated, row in zip(rows, table.rows, strict=True):
            stated[column.key] = text = _cell(row.get(column.key))
            if is_stock:
                stated[f"{column.key}_name"] = securities[text].display_name if text and text in securities else None
    return StatedTable(table.key, say(table.title), tuple(columns), tuple(rows), say(table.note))


def _cell(cell: Cell) -> str | None:
    return None if cell is None else say(cell)
