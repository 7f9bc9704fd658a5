"""A month of prices, as matrices and as Parquet.

A block has a row for every day and code, in that order, so a column decodes into a matrix without a copy.
"""

import hashlib
import json
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import compress
from typing import Self

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from calculation import prices
from calculation.prices import Matrix, Panel
from reviews.market import arrays
from reviews.market.models import PriceBlock

COLUMNS = ("open", "high", "low", "close", "volume", "value", "quote")


@dataclass(frozen=True, eq=False)
class Grid:
    """A row for each day and a column for each code, both sorted. NaN is no value; an absent matrix is all NaN."""

    days: tuple[date, ...] = ()
    codes: tuple[str, ...] = ()
    matrices: tuple[tuple[str, Matrix], ...] = ()

    def __getitem__(self, name: str) -> Matrix:
        matrix = dict(self.matrices).get(name)
        return np.broadcast_to(np.nan, (len(self.days), len(self.codes))) if matrix is None else matrix

    @property
    def names(self) -> list[str]:
        return [name for name, _ in self.matrices]

    @cached_property
    def filled(self) -> np.ndarray:
        """Where there is any value."""
        filled = np.zeros((len(self.days), len(self.codes)), bool)
        for _, matrix in self.matrices:
            filled |= ~np.isnan(matrix)
        return filled

    @cached_property
    def panel(self) -> Panel:
        return Panel(self.days, self.codes, **{name: self[name] for name in prices.COLUMNS})

    def with_matrices(self, matrices: Iterable[tuple[str, Matrix]]) -> Self:
        return type(self)(self.days, self.codes, tuple(matrices))

    def trimmed(self) -> Self:
        """Without its empty days, codes and matrices, so that the same prices always give the same block."""
        rows, columns = (np.asarray(self.filled.any(axis)) for axis in (1, 0))
        is_full = rows.all() and columns.all()
        kept = [(name, matrix) for name, matrix in self.matrices if not np.isnan(matrix).all()]
        return type(self)(
            tuple(compress(self.days, rows)),
            tuple(compress(self.codes, columns.tolist())),
            tuple((name, matrix if is_full else matrix[np.ix_(rows, columns)]) for name, matrix in kept),
        )


def aligned(*grids: Grid) -> list[Grid]:
    """The grids on the days, codes and matrices that any of them has."""
    days = tuple(sorted({day for grid in grids for day in grid.days}))
    codes = tuple(sorted({code for grid in grids for code in grid.codes}))
    names = [name for name in COLUMNS if any(name in grid.names for grid in grids)]
    return [_spread(grid, days, codes, names) for grid in grids]


def encode(grid: Grid) -> PriceBlock:
    axes = {"days": [day.isoformat() for day in grid.days], "codes": list(grid.codes)}
    code_of_row = np.tile(np.arange(len(grid.codes), dtype=np.int32), len(grid.days))
    columns = {
        "date": arrays.dates(np.array(grid.days, "datetime64[D]").astype(np.int32).repeat(len(grid.codes))),
        "code": pa.DictionaryArray.from_arrays(arrays.to_arrow(code_of_row), arrays.texts(grid.codes)),
        **{name: arrays.to_arrow(matrix.ravel()) for name, matrix in grid.matrices},
    }
    schema = pa.schema((name, column.type, False) for name, column in columns.items())
    sink = pa.BufferOutputStream()
    pq.write_table(
        pa.table(columns, schema.with_metadata({"axes": json.dumps(axes)})),
        sink,
        # As small as zstd on plain floats, and three times as quick both ways.
        compression="lz4",
        use_byte_stream_split=grid.names,
        use_dictionary=["date", "code"],
        write_statistics=False,
    )
    content = sink.getvalue().to_pybytes()
    return PriceBlock(digest=hashlib.sha256(content).hexdigest(), content=content, **axes)


def decode(content: bytes | memoryview, names: Collection[str] = COLUMNS) -> Grid:
    file = pq.ParquetFile(pa.BufferReader(content))
    axes = json.loads(file.metadata.metadata[b"axes"])
    days, codes = tuple(map(date.fromisoformat, axes["days"])), tuple(axes["codes"])
    table = file.read([name for name in file.schema.names if name in names], use_threads=False)
    matrices = ((name, arrays.to_numpy(table[name]).reshape(len(days), len(codes))) for name in table.column_names)
    return Grid(days, codes, tuple(matrices))


def stored_grid(digest: str, names: Collection[str] = COLUMNS) -> Grid:
    return decode(PriceBlock.objects.values_list("content", flat=True).get(pk=digest), names)


def _spread(grid: Grid, days: tuple[date, ...], codes: tuple[str, ...], names: list[str]) -> Grid:
    if (grid.days, grid.codes) == (days, codes):
        return grid.with_matrices((name, grid[name]) for name in names)
    column_of = {code: column for column, code in enumerate(codes)}
    cells = np.ix_([days.index(day) for day in grid.days], [column_of[code] for code in grid.codes])
    matrices = {name: np.full((len(days), len(codes)), np.nan) for name in names}
    for name, matrix in grid.matrices:
        matrices[name][cells] = matrix
    return Grid(days, codes, tuple(matrices.items()))
