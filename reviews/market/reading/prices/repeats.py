"""One row for each stock and day, across all the files of a reading."""

from collections import defaultdict
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from calculation.messages import message
from reviews.market import arrays
from reviews.market.reading import keys
from reviews.market.reading.inquiry import MOST_OF_A_KIND, Inquiry
from reviews.market.reading.prices.checks import PRICES, TRADING
from reviews.market.reading.results import Table
from reviews.market.reading.row_checks import conflict

Positions = NDArray[np.intp]
Keys = NDArray[np.unsignedinteger[Any]]
_SPARSEST = 16


def drop_repeats(tables: list[Table], inquiry: Inquiry) -> None:
    """A row that only repeats another, or a part of it, is dropped. One that differs in a shared column is a fault."""
    tables = sorted(tables, key=lambda table: -_prices(table).num_columns)
    row_keys, starts = _keys(tables), np.cumsum([0, *map(len, tables)])
    if _are_distinct(row_keys):
        return
    says_more, unreported = np.zeros(len(row_keys), bool), np.ones(len(row_keys), bool)
    for owners, names in _columns_by_owners(tables).items():
        rows = np.flatnonzero(np.repeat(owners, np.diff(starts))).astype(np.int32)
        repeats, originals = (rows[each] for each in _pairs(row_keys[rows]))
        says_more[np.delete(rows, np.searchsorted(rows, repeats))] = True
        for name in names:
            column = np.concatenate([_column(table, name) for table in tables])
            here, there = column[repeats], column[originals]
            differs = unreported[repeats] & (here != there) & ~(np.isnan(here) & np.isnan(there))
            for pair in np.flatnonzero(differs)[:MOST_OF_A_KIND]:
                _refuse(_find(tables, starts, repeats[pair]), _find(tables, starts, originals[pair]), name, inquiry)
            unreported[repeats[differs]] = False
    for table, kept in zip(tables, np.split(says_more, starts[1:-1]), strict=True):
        if not kept.all():
            table.assumptions.append(message("Repeated rows, read once: %(count)s.", count=f"{(~kept).sum():,}"))
            table.prices = _prices(table).filter(arrays.to_arrow(kept))


def _prices(table: Table) -> pa.Table:
    return table.prices


def _columns_by_owners(tables: list[Table]) -> dict[tuple[bool, ...], list[str]]:
    """The columns, the close first, grouped by which of the tables have them."""
    groups = defaultdict(list)
    for name in dict.fromkeys(("close", *PRICES, *TRADING)):
        if any(owners := tuple(name in _prices(table).column_names for table in tables)):
            groups[owners].append(name)
    return groups


def _keys(tables: list[Table]) -> Keys:
    """A number for each row's day and stock, of the narrowest type that holds them all."""
    chunks = [chunk for table in tables for chunk in _prices(table).to_batches()]
    codes, stocks = arrays.shared_dictionary([chunk["code"] for chunk in chunks])
    found = np.empty(sum(map(len, tables)), np.min_scalar_type((keys.LAST_DAY - keys.FIRST_DAY) * len(codes)))
    start = 0
    for chunk, own in zip(chunks, stocks, strict=True):
        days = arrays.to_numpy(chunk["date"]).astype(np.int64) - keys.FIRST_DAY
        found[start : start + len(chunk)] = days * len(codes) + own.take(arrays.to_numpy(chunk["code"].indices))
        start += len(chunk)
    return found


def _are_distinct(row_keys: Keys) -> bool:
    """Ticking the keys off is much quicker than sorting them, unless they lie far apart."""
    lowest, highest = int(row_keys.min()), int(row_keys.max())
    if highest - lowest > _SPARSEST * len(row_keys):
        return len(np.unique(row_keys)) == len(row_keys)
    seen = np.zeros(highest - lowest + 1, bool)
    seen[row_keys - lowest] = True
    return bool(np.count_nonzero(seen) == len(row_keys))


def _pairs(row_keys: Keys) -> tuple[Positions, Positions]:
    """Each row whose key has been seen before, and the first row with that key."""
    order = np.argsort(row_keys, kind="stable")
    row_keys.sort()
    repeated = np.flatnonzero(row_keys[1:] == row_keys[:-1]) + 1
    return order[repeated], order[np.searchsorted(row_keys, row_keys[repeated])]


def _column(table: Table, name: str) -> NDArray[np.float64]:
    prices = _prices(table)
    return arrays.to_numpy(prices[name]) if name in prices.column_names else np.full(len(prices), np.nan)


def _find(tables: list[Table], starts: Positions, position: int) -> tuple[Table, dict[str, Any]]:
    owner = int(np.searchsorted(starts, position, side="right")) - 1
    return tables[owner], _prices(tables[owner]).slice(position - starts[owner], 1).to_pylist()[0]


def _refuse(
    repeat: tuple[Table, dict[str, Any]], original: tuple[Table, dict[str, Any]], name: str, inquiry: Inquiry
) -> None:
    (table, row), (other_table, other) = repeat, original
    here, there = (f"{each[name]:.15g}".replace("nan", "–") for each in (row, other))
    problem = conflict(f"{row['code']} {row['date']}", here, there, other_table.file, other["row"])
    inquiry.about(table.file).fault(problem, row["row"], name)
