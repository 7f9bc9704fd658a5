"""Sorting the prices that were read into months, one month in memory at a time."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from itertools import compress

import numpy as np
import pyarrow as pa

from reviews.market import arrays
from reviews.market.blocks import COLUMNS, Grid

_BATCH_ROWS = 100_000
_DAYS_IN_A_MONTH = 31


@dataclass(frozen=True)
class _Piece:
    """The rows of one batch that fall in one month. `code_numbers` turns the batch's own numbers into shared ones."""

    batch: pa.RecordBatch
    rows: slice | np.ndarray
    code_numbers: np.ndarray

    def column(self, name: str) -> np.ndarray:
        return arrays.to_numpy(self.batch[name])[self.rows]

    def codes(self) -> np.ndarray:
        return self.code_numbers.take(arrays.to_numpy(self.batch["code"].indices)[self.rows])


def month_grids(tables: list[pa.Table]) -> tuple[int, Iterator[tuple[date, Grid]]]:
    """How many months the tables touch, and a grid for each, oldest first."""
    batches = list(_batches(tables))
    codes, code_numbers = arrays.shared_dictionary([batch["code"] for batch in batches])
    pieces = defaultdict(list)
    for batch, numbers in zip(batches, code_numbers, strict=True):
        for month, rows in _rows_by_month(arrays.to_numpy(batch["date"])):
            pieces[month].append(_Piece(batch, rows, numbers))
    return len(pieces), ((month, _grid(month, pieces[month], codes)) for month in sorted(pieces))


def _batches(tables: list[pa.Table]) -> Iterator[pa.RecordBatch]:
    """A thousand small files become a few batches, as each batch costs a little for every month in it.

    Only tables with the same columns are joined, so that one file's missing column cannot blank another's.
    """
    small = defaultdict(list)
    for table in filter(len, tables):
        if len(table) >= _BATCH_ROWS:
            yield from filter(len, table.to_batches())
        else:
            small[tuple(table.column_names)].append(table)
    for alike in small.values():
        joined = pa.concat_tables(alike)
        for start in range(0, len(joined), _BATCH_ROWS):
            yield from joined.slice(start, _BATCH_ROWS).combine_chunks().to_batches()


def _rows_by_month(days: np.ndarray) -> Iterator[tuple[date, slice | np.ndarray]]:
    order = None if (days[1:] >= days[:-1]).all() else np.argsort(days, kind="stable").astype(np.int32)
    sorted_days = (days if order is None else days[order]).astype("datetime64[D]")
    months = np.arange(sorted_days[0].astype("datetime64[M]"), sorted_days[-1].astype("datetime64[M]") + 2)
    edges = np.searchsorted(sorted_days, months.astype("datetime64[D]"))
    for month, start, end in zip(months, edges, edges[1:], strict=False):
        if start < end:
            yield month.item(), slice(start, end) if order is None else order[start:end]


def _grid(month: date, pieces: list[_Piece], codes: list[str]) -> Grid:
    first_day = np.datetime64(month).astype(int)
    rows = [(piece.column("date") - first_day, piece.codes()) for piece in pieces]
    day_used, code_used = np.zeros(_DAYS_IN_A_MONTH, bool), np.zeros(len(codes), bool)
    for days, numbers in rows:
        day_used[days] = code_used[numbers] = True
    row_of, column_of, width = np.cumsum(day_used) - 1, np.cumsum(code_used) - 1, int(code_used.sum())
    names = [name for name in COLUMNS if any(name in piece.batch.schema.names for piece in pieces)]
    matrices = {name: np.full((day_used.sum(), width), np.nan) for name in names}
    for piece, (days, numbers) in zip(pieces, rows, strict=True):
        cells = row_of[days] * width + column_of[numbers]
        for name in matrices.keys() & piece.batch.schema.names:
            matrices[name].ravel()[cells] = piece.column(name)
    return Grid(
        tuple(month.replace(day=day + 1) for day in np.flatnonzero(day_used)),
        tuple(compress(codes, code_used.tolist())),
        tuple(matrices.items()),
    )
