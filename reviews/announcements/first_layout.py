"""The layout of the notices that release 1.0 issued. They hold no letter, and must go on reading as they did."""

from collections.abc import Sequence
from decimal import Decimal

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from calculation.holdings import ChangeKind
from calculation.tables import ColumnKind
from reviews.announcements.content import CANCEL, Content, Letter, Part, StatedChange, StatedColumn, StatedTable


def key_facts(content: Content) -> list[tuple[str, str]]:
    facts = [
        (_("Index"), content.index_name),
        (_("Published at"), f"{content.published_at:%Y-%m-%d %H:%M} JST"),
        (_("Base date"), str(content.base_date or "")),
        (_("Effective date"), ", ".join(map(str, content.effective_dates))),
    ]
    return [(label, value) for label, value in facts if value]


def letter_of(content: Content) -> Letter:
    """The changes by kind, then a statement's own tables."""
    titles = {
        ChangeKind.ADD: "+ " + _("Additions"),
        ChangeKind.DELETE: "− " + _("Deletions"),
        ChangeKind.FACTOR: _("Changes of factor or cap"),
        CANCEL: _("Cancelled: announced earlier, and no longer to take place"),
    }
    sections = (
        _section(content, str(kind), title, changes)
        for kind, title in titles.items()
        if (changes := [change for change in content.changes if change.change.startswith(kind)])
    )
    notes = (_("A change applies from the start of trading on its effective date."),) if content.changes else ()
    return Letter((Part("", (), (*sections, *content.tables), notes),))


def _change_label(change: str) -> str:
    labels = {
        ChangeKind.ADD: pgettext("change", "Addition"),
        ChangeKind.DELETE: pgettext("change", "Deletion"),
        ChangeKind.FACTOR: pgettext("change", "Factor change"),
    }
    return labels[ChangeKind(change.removeprefix(CANCEL))]


def _section(content: Content, key: str, title: str, changes: Sequence[StatedChange]) -> StatedTable:
    """A column in which no row has anything is left out."""
    labels = {
        "date": (_("Effective date"), ColumnKind.TEXT),
        "change": (_("Kind of change"), ColumnKind.TEXT),
        "code": (_("Code"), ColumnKind.TEXT),
        "name": (_("Name"), ColumnKind.TEXT),
        "sector": (_("Sector"), ColumnKind.TEXT),
        "factor": (content.factor_name, ColumnKind.NUMBER),
        "planned_factor": (_("Planned factor"), ColumnKind.NUMBER),
        "capping_ratio": (_("Capping ratio"), ColumnKind.NUMBER),
        "reason": (_("Reason"), ColumnKind.TEXT),
    }
    rows = tuple(_row(content, change) for change in changes)
    columns = tuple(
        StatedColumn(name, label, kind) for name, (label, kind) in labels.items() if any(row[name] for row in rows)
    )
    return StatedTable(key, title, columns, rows, "")


def _row(content: Content, change: StatedChange) -> dict[str, str | None]:
    is_cancelled = change.change.startswith(CANCEL)
    is_revision = change.change.endswith(ChangeKind.FACTOR) and change.previous_factor is not None
    clause = " " + _("(Guidebook: %(clause)s)") % {"clause": change.clause} if change.clause else ""
    return {
        "date": str(change.date) if is_cancelled or len(content.effective_dates) > 1 else None,
        "change": _change_label(change.change) if is_cancelled else None,
        "code": change.code,
        "name": content.name_of(change) or None,
        "sector": change.sector or None,
        "factor": _step(change.previous_factor if is_revision else change.factor, change.factor),
        "planned_factor": _step(change.planned_factor, change.planned_factor),
        "capping_ratio": _step(
            change.previous_capping_ratio if is_revision else change.capping_ratio, change.capping_ratio
        ),
        "reason": None if is_cancelled else change.explanation + clause,
    }


def _step(before: Decimal | None, after: Decimal | None) -> str | None:
    if before == after:
        return None if after is None else f"{after:f}"
    return " → ".join(
        pgettext("no capping ratio", "none") if each is None else f"{each:,f}" for each in (before, after)
    )
