"""A stored fact as the cells of a table on a page."""

from collections.abc import Iterable
from dataclasses import dataclass

from calculation.messages import Message
from calculation.vocabulary import NIKKEI_INDUSTRIES, NIKKEI_SECTORS
from reviews.core.formatting import number
from reviews.market.importing.reporting import as_written
from reviews.market.models import Values
from reviews.market.reading import Column, Form

_TERMS = {"nikkei_industry": NIKKEI_INDUSTRIES, "nikkei_sector": NIKKEI_SECTORS}


@dataclass(frozen=True)
class Cell:
    column: Column
    text: Message | str

    @property
    def style(self) -> str:
        """Its classes in a table. A phone leaves out the empty cells."""
        if self.column.name == "code":
            return "sentence"
        is_short = self.column.form == Form.DATE or self.column.name in {"market", "type", "topix"}
        alignment = "num" if self.column.form == Form.NUMBER else "nowrap" if is_short else ""
        return alignment if self.text else f"{alignment} wide-only"


def cells(columns: Iterable[Column], row: Values) -> list[Cell]:
    return [Cell(column, _text(column, row[column.name]) if column.name in row else "") for column in columns]


def _text(column: Column, value: object) -> Message | str:
    written = as_written(value)
    if column.form == Form.NUMBER:
        return number(written)
    if term := _TERMS.get(column.name, {}).get(written):
        return term.label
    return dict(column.choices).get(written, written)
