from dataclasses import dataclass

from django import template

from calculation.tables import ColumnKind, Table
from reviews.exports import sheets

register = template.Library()
register.filter("is_numeric", sheets.is_numeric)


@dataclass(frozen=True)
class ShownCell:
    text: str
    is_numeric: bool
    is_stock: bool


@register.filter
def shown_rows(table: Table) -> list[list[ShownCell]]:
    return [
        [
            ShownCell(
                sheets.cell_text(cell := row.get(column.key), column),
                sheets.is_numeric(column),
                column.kind == ColumnKind.STOCK and isinstance(cell, str),
            )
            for column in table.columns
        ]
        for row in table.rows
    ]
