"""The tables that a proposal brings to its notice, such as the figures of a level error."""

from dataclasses import replace

from django.utils.translation import gettext as _

from calculation.tables import ColumnKind, Table
from reviews.announcements.content import StatedColumn, StatedTable
from reviews.announcements.phrasing import Phrasing, formal_if_date

# More columns of figures than this do not fit across a page.
_MOST_FIGURES = 4


def stated_table(table: Table, phrasing: Phrasing) -> StatedTable:
    """In the active language, as the files give it. Each stock's name is written into a column beside its code."""
    word = phrasing.say
    columns: list[StatedColumn] = []
    rows: list[dict[str, str | None]] = [{} for _row in table.rows]
    for column in table.columns:
        is_stock = column.kind == ColumnKind.STOCK
        columns.append(StatedColumn(column.key, word(column.label), ColumnKind.TEXT if is_stock else column.kind))
        if is_stock:
            columns.append(StatedColumn(f"{column.key}_name", _("Name"), ColumnKind.TEXT))
        for stated, row in zip(rows, table.rows, strict=True):
            stated[column.key] = text = word(row.get(column.key)) or None
            if is_stock:
                stated[f"{column.key}_name"] = phrasing.name(text or "") or None
    return StatedTable(table.key, word(table.title), tuple(columns), tuple(rows), word(table.note))


def for_reading(table: StatedTable) -> list[StatedTable]:
    """With formal dates, and cut into several tables if it is so wide that a figure would break across lines.

    Each repeats the columns of text. The first has the title, and the last the note.
    """
    rows = tuple({key: cell and formal_if_date(cell) for key, cell in row.items()} for row in table.rows)
    texts = [column for column in table.columns if column.kind == ColumnKind.TEXT]
    figures = [column for column in table.columns if column not in texts]
    if len(figures) <= _MOST_FIGURES:
        return [replace(table, rows=rows)]
    parts: list[StatedTable] = []
    for group in _grouped(figures):
        columns = (*texts, *group)
        cells = tuple({column.key: row[column.key] for column in columns} for row in rows)
        parts.append(StatedTable(f"{table.key}_{group[0].key}", "" if parts else table.title, columns, cells, ""))
    return [*parts[:-1], replace(parts[-1], note=table.note)]


def _grouped(figures: list[StatedColumn]) -> list[list[StatedColumn]]:
    """A column stays with the one whose key its own begins with, as `level_error` does with `level`."""
    groups: list[list[StatedColumn]] = []
    for column in figures:
        if groups and column.key.startswith(f"{groups[-1][0].key}_"):
            groups[-1].append(column)
        else:
            groups.append([column])
    return groups
