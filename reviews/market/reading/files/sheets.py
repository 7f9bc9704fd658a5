"""The one shape that every format is brought to: rows of text cells."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from reviews.market import arrays

HEAD_ROWS = 60
CELLS_IN_A_BATCH = 500_000
_SLICE = 100_000


@dataclass(frozen=True)
class Batch:
    """Some rows, column by column, with null for an empty cell.

    `ragged` has the rows that were wider or narrower than the header. `is_open_ended`: the file ends with no line end.
    """

    rows: NDArray[np.int32]
    columns: list[pa.Array]
    ragged: dict[int, list[str]] = field(default_factory=dict)
    is_open_ended: bool = False

    def cells(self, position: int) -> list[str]:
        return self.ragged.get(int(self.rows[position])) or [column[position].as_py() or "" for column in self.columns]


@dataclass(frozen=True)
class Sheet:
    """`head` is the first rows, among which the header is sought. `below(n)` reads, once, the rows after `head[n]`."""

    head: list[list[str]]
    below: Callable[[int], Iterator[Batch]]
    has_semicolons: bool = False
    json_rows: int = 0


def text_columns(rows: Sequence[Sequence[str]]) -> list[pa.Array]:
    return [arrays.texts(column) for column in zip(*rows, strict=True)]


def numbered(first: int, count: int) -> NDArray[np.int32]:
    return np.arange(first, first + count, dtype=np.int32)


def count_lines(text: bytes) -> int:
    """Several times quicker than `bytes.count`, in slices that stay in the processor's cache."""
    letters = np.frombuffer(text, np.uint8)
    return sum(int(np.count_nonzero(letters[at : at + _SLICE] == ord("\n"))) for at in range(0, len(letters), _SLICE))
