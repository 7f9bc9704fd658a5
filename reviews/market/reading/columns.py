"""A column: how it is headed, and what may stand in it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import StrEnum
from typing import Any, Self

from calculation.messages import Message, Refusal
from reviews.market.reading.cells.codes import read_code
from reviews.market.reading.cells.dates import read_date
from reviews.market.reading.cells.numbers import POINT, read_number, says_no_figure
from reviews.market.reading.cells.text import is_blank, plain, read_text, shown
from reviews.market.reading.cells.words import Words


class Form(StrEnum):
    DATE = "date"
    CODE = "code"
    NUMBER = "number"
    CHOICE = "choice"
    TEXT = "text"


@dataclass(frozen=True)
class Notation:
    """How one column of one file is written: the order of a date's parts, the decimal mark and the unit."""

    order: str | None = None
    mark: str = POINT
    power: int = 0


@dataclass(frozen=True)
class Column:
    """`headings` are the names that files give it besides its own, best first and separated by `|`."""

    name: str
    label: Message
    form: Form
    headings: str = ""
    required: bool = False
    choices: tuple[tuple[str, Message], ...] = ()
    reader: Callable[[str], Any] = read_text
    may_be_zero: bool = False
    is_ratio: bool = False
    at_most: Decimal | None = None

    def read(self, cell: str, notation: Notation = Notation()) -> Any:
        """The cell's value, `None` for a blank, or a `Refusal`."""
        if is_blank(cell) or (self.form == Form.NUMBER and says_no_figure(cell)):
            if self.required:
                raise Refusal("A value is required.")
            return None
        match self.form:
            case Form.DATE:
                return read_date(cell, notation.order)
            case Form.CODE:
                return read_code(cell)
            case Form.NUMBER:
                return self._in_range(read_number(cell, notation.mark, notation.power), cell)
            case _:
                return self.reader(cell)

    def needed(self) -> Self:
        return replace(self, required=True)

    def headed(self, headings: str) -> Self:
        return replace(self, headings=headings)

    def _in_range(self, number: Decimal, cell: str) -> Decimal:
        if "%" in plain(cell) and not self.is_ratio:
            raise Refusal("“%(cell)s” is a percentage, where an amount is expected.", cell=shown(cell))
        if number < 0:
            raise Refusal("“%(cell)s” is negative.", cell=shown(cell))
        if number == 0 and not self.may_be_zero:
            raise Refusal("“%(cell)s” must be more than zero. Leave the cell empty if it is unknown.", cell=shown(cell))
        if self.at_most is not None and number > self.at_most:
            raise Refusal(
                "“%(cell)s” is more than %(limit)s. Write a percentage with its sign.",
                cell=shown(cell),
                limit=self.at_most,
            )
        return number.copy_abs()


def choice(name: str, label: Message, words: Words[Any], headings: str = "") -> Column:
    return Column(name, label, Form.CHOICE, headings, choices=words.choices, reader=words)
