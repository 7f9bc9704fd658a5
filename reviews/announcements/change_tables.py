"""The tables in which a notice lists its additions, deletions and changes of factor."""

from collections.abc import Sequence
from decimal import Decimal

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from calculation.holdings import ChangeKind
from calculation.index import Index
from calculation.tables import ColumnKind
from reviews.announcements.content import CANCEL, StatedChange, StatedColumn, StatedTable
from reviews.announcements.languages import active_language
from reviews.announcements.phrasing import formal_date, run_together
from reviews.core import formatting
from reviews.core.wording import say


def change_tables(changes: Sequence[StatedChange], index: Index) -> list[StatedTable]:
    titles = {
        ChangeKind.ADD: pgettext("notice", "Additions"),
        ChangeKind.DELETE: pgettext("notice", "Deletions"),
        ChangeKind.FACTOR: pgettext("notice", "Changes of factor"),
        CANCEL: pgettext("notice", "Cancelled changes"),
    }
    has_several_dates = len({change.date for change in changes}) > 1
    return [
        _table(str(kind), title, listed, index, is_dated=has_several_dates or kind == CANCEL)
        for kind, title in titles.items()
        if (listed := [change for change in changes if change.change.startswith(kind)])
    ]


def change_label(change: str) -> str:
    labels = {
        ChangeKind.ADD: pgettext("notice", "Addition"),
        ChangeKind.DELETE: pgettext("notice", "Deletion"),
        ChangeKind.FACTOR: pgettext("notice", "Factor change"),
    }
    return labels[ChangeKind(change.removeprefix(CANCEL))]


def _table(key: str, title: str, changes: Sequence[StatedChange], index: Index, *, is_dated: bool) -> StatedTable:
    """A column in which no row has anything is left out, and so are quantities that only repeat the factors."""
    labels = {
        "date": (_("Effective date") if is_dated else "", ColumnKind.TEXT),
        "change": (_("Kind of change"), ColumnKind.TEXT),
        "code": (_("Code"), ColumnKind.TEXT),
        "name": (_("Name"), ColumnKind.TEXT),
        "sector": (_("Sector"), ColumnKind.TEXT),
        "factor": (say(index.factor_name) if index.has_factors else "", ColumnKind.NUMBER),
        "planned_factor": (_("Planned factor"), ColumnKind.NUMBER),
        "capping_ratio": (_("Capping ratio"), ColumnKind.NUMBER),
        "quantity": (say(index.levels.quantity_name) if any(map(_is_scaled, changes)) else "", ColumnKind.NUMBER),
        "reason": (_("Reason"), ColumnKind.TEXT),
    }
    rows = [_row(change) for change in changes]
    columns = tuple(
        StatedColumn(name, label, kind)
        for name, (label, kind) in labels.items()
        if label and any(row[name] for row in rows)
    )
    shown = tuple({column.key: row[column.key] for column in columns} for row in rows)
    return StatedTable(key, title, columns, shown, _note(key, changes))


def _is_scaled(change: StatedChange) -> bool:
    pairs = ((change.quantity, change.factor), (change.previous_quantity, change.previous_factor))
    return any(quantity is not None and quantity != factor for quantity, factor in pairs)


def _row(change: StatedChange) -> dict[str, str | None]:
    is_cancelled = change.change.startswith(CANCEL)
    clause = _("(Guidebook: %(clause)s)") % {"clause": change.clause} if change.clause else ""
    names = (change.name_ja, change.name) if active_language() == "ja" else (change.name, change.name_ja)
    return {
        "date": formal_date(change.date),
        "change": change_label(change.change) if is_cancelled else None,
        "code": change.code,
        "name": next(filter(None, names), None),
        "sector": change.sector or None,
        "factor": _figure(change, change.previous_factor, change.factor),
        "planned_factor": _number(change.planned_factor),
        "capping_ratio": _figure(change, change.previous_capping_ratio, change.capping_ratio),
        "quantity": _figure(change, change.previous_quantity, change.quantity),
        "reason": None if is_cancelled else run_together([change.explanation, clause]),
    }


def _figure(change: StatedChange, before: Decimal | None, after: Decimal | None) -> str | None:
    """What a stock enters with, what it leaves with, or both sides of a change."""
    if change.change.endswith(ChangeKind.DELETE):
        return _number(before)
    if change.change.endswith(ChangeKind.ADD) or change.previous_factor is None or before == after:
        return _number(after)
    return " → ".join(_number(figure) or pgettext("no capping ratio", "none") for figure in (before, after))


def _number(figure: Decimal | None) -> str | None:
    return None if figure is None else formatting.number(figure)


def _note(key: str, changes: Sequence[StatedChange]) -> str:
    if key == ChangeKind.ADD and any(change.planned_factor for change in changes):
        return pgettext(
            "notice",
            "A stock with a planned factor is phased in, and is due to reach that factor at the next periodic review.",
        )
    return ""
