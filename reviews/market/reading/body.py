"""The rows under a header, less blank rows, notes and totals, and checked for their shape."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from calculation.messages import Refusal, message
from reviews.market import arrays
from reviews.market.reading import keys
from reviews.market.reading.cells.dates import needs_an_order
from reviews.market.reading.cells.text import folded, is_blank, plain, shown
from reviews.market.reading.columns import Column, Form
from reviews.market.reading.files.sheets import Batch
from reviews.market.reading.inquiry import Inquiry
from reviews.market.reading.notation import Habits
from reviews.market.reading.recognition import Match, recognise
from reviews.market.reading.schema import Kind

_OPENS_A_NOTE = re.compile(
    r"[※*©・【]|#(?![a-z/0]+[!?]?$)|//|\(?注|出所|出典|備考|[総合小]計|計$|平均|件数|以上|作成日|出力日|(?:最終)?更新日"
    r"|(?:grand |sub)?totals?\b"
    r"|(?:sum|average|count|sources?|notes?|copyright|generated|exported|created|(?:last )?updated|page|as of)\b",
    re.IGNORECASE,
)
_THOUSANDS = re.compile(r"\d{3}(\.\d+)?")
_ROUNDED = re.compile(rb"\dE\+\d")
_IDENTIFYING = frozenset({Form.DATE, Form.CODE})
_MOST_NOTES = 1_000


@dataclass(frozen=True)
class Cells:
    """The layout's columns, by name. Those that identify a row are dictionary-encoded."""

    rows: NDArray[np.int32]
    columns: dict[str, pa.Array]


@dataclass
class Body:
    match: Match
    habits: Habits
    inquiry: Inquiry
    notes: list[tuple[int, str]] = field(default_factory=list)
    short_rows: list[int] = field(default_factory=list)
    last_row: int = 0
    has_rounded_numbers: bool = False

    def read(self, batches: Iterator[Batch]) -> Iterator[Cells]:
        for batch in batches:
            is_prices = self.match.layout.kind == Kind.PRICES
            self.inquiry.budget.spend(**{"price_rows" if is_prices else "other_rows": len(batch.rows)})
            cells = self._data_of(batch)
            if len(cells.rows):
                self.last_row = int(cells.rows[-1])
                self.habits.learn_mark(cells.columns)
                self._watch_for_rounding(cells)
                yield cells
        self._report()

    @property
    def _key_columns(self) -> list[Column]:
        return [column for column in self.match.columns if column.required and column.form in _IDENTIFYING]

    def _data_of(self, batch: Batch) -> Cells:
        columns = {name: batch.columns[position] for name, position in self.match.positions.items()}
        columns |= {column.name: keys.encoded(columns[column.name]) for column in self._key_columns}
        self.habits.learn_order(columns)
        odd = self._unidentified(columns, len(batch.rows))
        keep = ~odd
        if odd.any():
            filled = np.logical_or.reduce([arrays.to_numpy(each.is_valid()) for each in batch.columns])
            for position in np.flatnonzero(odd & filled).tolist():
                keep[position] = self._is_data(batch, position)
        self._check_widths(batch, keep)
        if batch.is_open_ended and keep[-1] and len(keep) > 1:
            self._check_ending(batch)
        if keep.all():
            return Cells(batch.rows, columns)
        return Cells(batch.rows[keep], {name: cells.filter(arrays.to_arrow(keep)) for name, cells in columns.items()})

    def _unidentified(self, columns: dict[str, pa.Array], count: int) -> NDArray[np.bool_]:
        """The rows whose date or code cannot be read."""
        odd = np.zeros(count, bool)
        for column in self._key_columns:
            cells = columns[column.name]
            if column.form == Form.DATE:
                unreadable = keys.day_numbers(cells.dictionary, self.habits.order) == keys.NO_DAY
            else:
                unreadable = arrays.to_numpy(keys.codes(cells.dictionary).is_null())
            if unreadable.any():
                odd |= unreadable[arrays.to_numpy(cells.indices)]
        return odd

    def _is_data(self, batch: Batch, position: int) -> bool:
        """Of a row that cannot be identified. If it has anything of data about it, it stays, to be refused."""
        cells, row = batch.cells(position), int(batch.rows[position])
        text = " ".join(filter(None, map(plain, cells)))
        if not folded(text) or list(map(folded, cells)) == list(map(folded, self.match.header.cells)):
            return False
        if recognise([cells]):
            self.inquiry.fault(
                message("A second table starts here. Save each table as a file or sheet of its own."), row
            )
            self.inquiry.settle()
        is_cut = batch.is_open_ended and position == len(batch.rows) - 1 and position > 0
        if is_cut and len(cells) < len(batch.columns) and batch.cells(position - 1)[0].startswith(text):
            return True
        if len(self.notes) < _MOST_NOTES and self._is_note(cells, text):
            self.notes.append((row, text))
            self.habits.check_units(text, row)
            return False
        return True

    def _is_note(self, cells: list[str], text: str) -> bool:
        placed = [
            (column, cells[at])
            for column in self.match.columns
            if (at := self.match.positions[column.name]) < len(cells)
        ]
        if self.match.layout.skips_rows_without_code and any(
            each.name == "code" and not _fits(each, cell) for each, cell in placed
        ):
            return True
        fitting = [column for column, cell in placed if _fits(column, cell)]
        if _OPENS_A_NOTE.match(text):
            return sum(map(bool, cells)) <= 2 or not any(column.form in _IDENTIFYING for column in fitting)
        return any(map(str.isalpha, text)) and not fitting

    def _check_widths(self, batch: Batch, keep: NDArray[np.bool_]) -> None:
        width = len(batch.columns)
        needed = max(self.match.positions.values()) + 1
        for row, cells in batch.ragged.items():
            position = int(np.searchsorted(batch.rows, row))
            if not keep[position]:
                continue
            counts = {"count": len(cells), "width": width}
            if len(cells) < width and batch.is_open_ended and row == batch.rows[-1] and self._fills_its_rows(batch):
                problem = message("The file is cut short: its last row has %(count)s of %(width)s cells.", **counts)
            elif len(cells) > width and (any(map(str.strip, cells[width:])) or _has_a_split_number(cells)):
                problem = message(
                    "The row has %(count)s cells, but the header has %(width)s. "
                    "A number or name that contains the delimiter needs quotation marks.",
                    **counts,
                )
            else:
                self.short_rows += [row] * (len(cells) < needed)
                continue
            keep[position] = False
            self.inquiry.fault(problem, row)

    def _fills_its_rows(self, batch: Batch) -> bool:
        """Some programs leave out the empty cells at the end of every row."""
        return not self.short_rows and len(batch.ragged) <= len(self.notes) + 1

    def _check_ending(self, batch: Batch) -> None:
        """A download that breaks off within the last cell leaves only this trace."""
        *_, above = batch.cells(len(batch.rows) - 2)
        *_, last = batch.cells(len(batch.rows) - 1)
        is_read = len(batch.columns) - 1 in self.match.positions.values()
        if is_read and above[:1].isdigit() and len(last.partition(".")[0]) < len(above.partition(".")[0]):
            doubt = message(
                "The file ends without a line end, at “%(cell)s”. Check that it is not cut short.", cell=shown(last)
            )
            self.inquiry.warn(doubt, int(batch.rows[-1]))

    def _watch_for_rounding(self, cells: Cells) -> None:
        for column in self.match.columns:
            if column.form == Form.NUMBER and not self.has_rounded_numbers:
                text = bytes(cells.columns[column.name].buffers()[2] or b"")
                if b"E" in text and _ROUNDED.search(text):
                    self.has_rounded_numbers = True
                    doubt = message("Numbers are written like 1.23E+11, so a spreadsheet may have rounded them.")
                    self.inquiry.warn(doubt, column=self.match.heading_of(column.name))

    def _report(self) -> None:
        for row, text in self.notes:
            if row < self.last_row:
                self.inquiry.warn(message("Left out as a note: “%(text)s”.", text=shown(text)), row)
        if footer := [(row, text) for row, text in self.notes if row > self.last_row]:
            self.inquiry.assume(
                message(
                    "From row %(row)s on there are only notes, which are left out: “%(text)s”.",
                    row=footer[0][0],
                    text=shown(footer[0][1]),
                )
            )
        if self.short_rows:
            doubt = message(
                "Rows with fewer cells than the header: %(count)s. Their last columns are read as empty.",
                count=len(self.short_rows),
            )
            self.inquiry.warn(doubt, self.short_rows[0])


def _fits(column: Column, cell: str) -> bool:
    """Whether the cell holds a date, code, number or choice, as its column should."""
    if column.form == Form.TEXT or is_blank(cell):
        return False
    try:
        column.read(cell)
    except Refusal:
        return needs_an_order(cell)
    return True


def _has_a_split_number(cells: list[str]) -> bool:
    return any(left[-1:].isdigit() and len(left) < 4 and _THOUSANDS.fullmatch(right) for left, right in pairwise(cells))
