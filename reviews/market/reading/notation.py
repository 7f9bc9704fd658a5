"""How a file writes its dates and numbers. Its cells settle that where they can; otherwise the user does."""

from dataclasses import dataclass, field
from itertools import filterfalse

import pyarrow as pa
import pyarrow.compute as pc

from calculation.messages import message
from reviews.market.reading.cells import dates
from reviews.market.reading.cells.numbers import COMMA, PERCENT, POINT, readings_by_mark
from reviews.market.reading.cells.text import shown
from reviews.market.reading.columns import Column, Form, Notation
from reviews.market.reading.headings import heading
from reviews.market.reading.inquiry import Inquiry
from reviews.market.reading.recognition import Match
from reviews.market.reading.units import power_in_prose

_ORDERS = {"dmy": message("Day, month, year"), "mdy": message("Month, day, year"), "ymd": message("Year, month, day")}
_MARKS = ((POINT, message("A point, as in 1,234.5")), (COMMA, message("A comma, as in 1.234,5")))
_SHORT_FIRST_PART = r"^\PN*\pN{1,2}\PN\pN{1,2}\PN\pN{2}"
_EITHER_WAY = r"^[^\pN.,]*[1-9]\d{0,2}[.,]\d{3}[^\pN.,]*$"
_SAMPLE = 100


@dataclass
class Habits:
    match: Match
    inquiry: Inquiry
    has_semicolons: bool
    order: str | None = None
    mark: str | None = None
    powers: dict[str, int] = field(default_factory=dict)

    def of(self, column: Column) -> Notation:
        return Notation(self.order, self.mark or POINT, self.powers.get(column.name, 0))

    def learn_units(self, above: list[list[str]]) -> None:
        """From each heading, or for totals and counts from a title such as `単位：百万円`."""
        for column in self._of_form(Form.NUMBER):
            name = self.match.heading_of(column.name)
            power = heading(name).power
            power = power_in_prose(column, name, map(" ".join, above)) if power is None else power
            if power == PERCENT and not column.is_ratio:
                self.inquiry.fault(message("The column is in percent, where an amount is expected."), column=name)
            elif power:
                self.powers[column.name] = power
                scale = f"{10**power:,}"
                self.inquiry.assume(
                    message("“%(name)s” is multiplied by %(scale)s, for its unit.", name=name, scale=scale)
                )

    def check_units(self, note: str, row: int) -> None:
        """A unit that is stated among or below the rows comes too late to be applied to them."""
        for column in self._of_form(Form.NUMBER):
            name = self.match.heading_of(column.name)
            if heading(name).power is None and power_in_prose(column, name, [note]) not in {
                None,
                self.of(column).power,
            }:
                problem = message(
                    "The note “%(note)s” may give this column's unit. Put the unit in its heading or above the header.",
                    note=shown(note),
                )
                self.inquiry.fault(problem, row, name)

    def learn_order(self, cells: dict[str, pa.Array]) -> None:
        if self.order:
            return
        spellings = (_distinct(cells[column.name]) for column in self._of_form(Form.DATE))
        doubtful = [
            cell
            for each in filterfalse(_are_iso_dates, spellings)
            for cell in _matching(each, _SHORT_FIRST_PART).to_pylist()
            if dates.needs_an_order(cell)
        ]
        if not doubtful:
            return
        fitting = dates.fitting_orders(doubtful)
        ambiguous = next(filter(dates.is_ambiguous, doubtful), None)
        if len(fitting) == 1 and not self.inquiry.given("date_order"):
            self.order = fitting[0]
        elif ambiguous or self.inquiry.given("date_order"):
            prompt = message(
                "In which order are the parts of a date such as “%(cell)s”?", cell=shown(ambiguous or doubtful[0])
            )
            choices = tuple((order, _ORDERS[order]) for order in fitting or _ORDERS)
            self.order = self.inquiry.ask("date_order", prompt, choices=choices)
            self.inquiry.settle()
        if self.order:
            self.inquiry.assume(message("Dates are read as: %(order)s.", order=_ORDERS[self.order]))

    def learn_mark(self, cells: dict[str, pa.Array]) -> None:
        """Only a file with semicolons is likely to have decimal commas, so only there is `1,234` in doubt."""
        if self.mark:
            return
        pattern = "[.,]" if self.has_semicolons or self.inquiry.given("decimal") else ","
        marked = [_matching(cells[column.name], pattern) for column in self._of_form(Form.NUMBER)]
        example = next((each[0].as_py() for each in marked if len(each)), None)
        proofs = _proofs(marked)
        if example and self._is_in_doubt(proofs):
            prompt = message(
                "Which is the decimal mark in a number such as “%(cell)s”?", cell=shown(proofs.get(COMMA, example))
            )
            self.mark = self.inquiry.ask("decimal", prompt, choices=_MARKS)
            self.inquiry.settle()
        elif proofs or not self.has_semicolons:
            self.mark = COMMA if proofs.keys() == {COMMA} else POINT
        if self.mark == COMMA:
            self.inquiry.assume(message("The decimal mark is a comma."))

    def _is_in_doubt(self, proofs: dict[str, str]) -> bool:
        if self.inquiry.given("decimal"):
            return True
        return not proofs if self.has_semicolons else proofs.keys() == {COMMA}

    def _of_form(self, form: Form) -> list[Column]:
        return [column for column in self.match.columns if column.form == form]


def _distinct(cells: pa.Array) -> pa.Array:
    return cells.dictionary if isinstance(cells, pa.DictionaryArray) else cells.unique()


def _are_iso_dates(cells: pa.Array) -> bool:
    try:
        cells.cast(pa.date32())
    except pa.ArrowInvalid:
        return False
    return True


def _matching(cells: pa.Array, pattern: str) -> pa.Array:
    search = pc.match_substring if len(pattern) == 1 else pc.match_substring_regex
    return cells.filter(search(cells, pattern))


def _proofs(marked: list[pa.Array]) -> dict[str, str]:
    """For each decimal mark, a cell that is a number under that mark alone."""
    proofs = {}
    for cells in filter(len, marked):
        telling = cells.filter(pc.invert(pc.match_substring_regex(cells, _EITHER_WAY)))
        for cell in telling[:_SAMPLE].to_pylist():
            if len(readings := readings_by_mark(cell)) == 1:
                proofs[next(iter(readings))] = cell
    return proofs
