"""Rows for a spreadsheet, and the calculation's tables turned into them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext as _

from calculation.tables import Cell, Column, ColumnKind, Table
from reviews.core import formatting
from reviews.core.wording import say

# The type decides how a value is written: text is never read as a number, a date or a formula.
Value = str | int | Decimal | date | None

_PLAIN_DECIMAL = re.compile(r"[+-]?[0-9]+(\.[0-9]+)?")
_FORMATS = {
    ColumnKind.NUMBER: formatting.number,
    ColumnKind.SIGNED: formatting.signed,
    ColumnKind.YEN: formatting.yen,
    ColumnKind.PERCENT: formatting.percent,
}


@dataclass(frozen=True)
class Sheet:
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[Value]]


def is_numeric(column: Column) -> bool:
    return column.kind in _FORMATS


def cell_value(cell: Cell, column: Column) -> Decimal | str | None:
    if isinstance(cell, str) and is_numeric(column) and _PLAIN_DECIMAL.fullmatch(cell):
        return Decimal(cell)
    return None if cell is None else say(cell)


def cell_text(cell: Cell, column: Column) -> str:
    """The cell as people read it, with every digit that it has."""
    value = cell_value(cell, column)
    if isinstance(value, Decimal):
        return _FORMATS[column.kind](value)
    return formatting.MISSING if value is None else value


def sheet_of(table: Table, names: Mapping[str, str]) -> Sheet:
    """The table in the active language. Each stock's code is followed by its name from `names`."""
    header = [label for column in table.columns for label in _labels(column)]
    rows = [
        [value for column in table.columns for value in _values(row.get(column.key), column, names)]
        for row in table.rows
    ]
    return Sheet(say(table.title), header, rows)


def _labels(column: Column) -> list[str]:
    label = say(column.label)
    match column.kind:
        case ColumnKind.STOCK:
            return [label, _("Name")]
        case ColumnKind.PERCENT:
            return [f"{label} (%)"]
        case ColumnKind.YEN:
            return [f"{label} (¥)"]
        case _:
            return [label]


def _values(cell: Cell, column: Column, names: Mapping[str, str]) -> list[Value]:
    value = cell_value(cell, column)
    return [value, names.get(say(cell))] if column.kind == ColumnKind.STOCK else [value]
