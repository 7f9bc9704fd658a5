"""The small tables, read into exact values."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from calculation.messages import Refusal, message
from reviews.market import arrays
from reviews.market.reading.body import Body, Cells
from reviews.market.reading.cells.numbers import PERCENT
from reviews.market.reading.cells.text import SPREADSHEET_ERRORS
from reviews.market.reading.columns import Column
from reviews.market.reading.results import Row

_ONE_PERCENT = Decimal("0.01")


def read_rows(batches: Iterable[Cells], body: Body, supplied: dict[str, Any]) -> list[Row]:
    columns = body.match.columns
    names = [column.name for column in columns]
    rows: list[Row] = []
    for cells in batches:
        for column in columns:
            _doubt_errors(column, cells, body)
        values = [read_cells(column, cells.columns[column.name], cells.rows, body) for column in columns]
        for number, *record in zip(cells.rows.tolist(), *values, strict=True):
            rows.append(Row(number, supplied | dict(zip(names, record, strict=True))))
    for column in columns:
        _doubt_percentages(column, rows, body)
    return rows


def read_cells(column: Column, cells: pa.Array, rows: NDArray[np.int32], body: Body) -> list[Any]:
    """Each cell's value. One that cannot be read is a fault, and gives `None`."""
    notation = body.habits.of(column)
    known: dict[str | None, Any] = {}
    values = []
    for row, cell in zip(rows.tolist(), cells.cast(pa.string()).to_pylist(), strict=True):
        if cell not in known:
            try:
                known[cell] = column.read(cell or "", notation)
            except Refusal as refusal:
                body.inquiry.fault(refusal.message, row, body.match.heading_of(column.name))
        values.append(known.get(cell))
    return values


def _doubt_errors(column: Column, cells: Cells, body: Body) -> None:
    """Among prices an error means no trade. Here it may be a formula that failed."""
    texts = pc.utf8_trim_whitespace(cells.columns[column.name].cast(pa.string()))
    errors = pc.is_in(pc.utf8_lower(texts), arrays.texts(SPREADSHEET_ERRORS))
    if errors.true_count and not column.required:
        first = int(arrays.to_numpy(errors).argmax())
        doubt = message(
            "Cells like “%(cell)s” are read as empty: %(count)s.", cell=texts[first], count=errors.true_count
        )
        body.inquiry.warn(doubt, int(cells.rows[first]), body.match.heading_of(column.name))


def _doubt_percentages(column: Column, rows: list[Row], body: Body) -> None:
    """A spreadsheet shows 0.85 as 85%, under a heading that says percent. Weights are checked by their sum."""
    if body.habits.of(column).power != PERCENT or column.name == "weight":
        return
    if 0 < max((row.values[column.name] or 0 for row in rows), default=0) <= _ONE_PERCENT:
        doubt = message("The heading says percent, but no figure is over 1. They may be fractions already.")
        body.inquiry.warn(doubt, rows[0].number, body.match.heading_of(column.name))
