from collections.abc import Mapping
from dataclasses import dataclass

from django import template
from django.utils.html import format_html

from calculation.tables import Cell, Column, ColumnKind, Table
from reviews.core.wording import say
from reviews.exports import sheets

register = template.Library()
register.filter("is_numeric", sheets.is_numeric)

_LONGEST_PHRASE = 30


@dataclass(frozen=True)
class ShownCell:
    label: str
    text: str
    style: str
    is_stock: bool


@register.filter
def shown_rows(table: Table) -> list[list[ShownCell]]:
    labelled = [(column, say(column.label)) for column in table.columns]
    return [[_shown(row.get(column.key), column, label) for column, label in labelled] for row in table.rows]


@register.filter
def with_reference(text: str, addresses: Mapping[str, str]) -> str:
    """Link the reference that stands before the text's closing bracket, if it has an address. No word changes."""
    words, bracket = text[:-1], text[-1:]
    if bracket not in {")", "）"} or not (cited := max(filter(words.endswith, addresses), key=len, default="")):
        return text
    return format_html('{}<a href="{}">{}</a>{}', words.removesuffix(cited), addresses[cited], cited, bracket)


def _shown(cell: Cell, column: Column, label: str) -> ShownCell:
    text = sheets.cell_text(cell, column)
    style = "num" if sheets.is_numeric(column) else "sentence" if len(text) > _LONGEST_PHRASE else "nowrap"
    return ShownCell(label, text, style, column.kind == ColumnKind.STOCK and isinstance(cell, str))
