"""One row for each stock and day, across all the files of a reading."""

from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from calculation.messages import message
from reviews.market.reading import keys
from reviews.market.reading.inquiry import MOST_OF_A_KIND, Inquiry
from reviews.market.reading.prices.checks import PRICES, TRADING
from reviews.market.reading.results import Table
from reviews.market.reading.row_checks import conflict

Positions = NDArray[np.intp]


def drop_repeats(tables: list[Table], inquiry: Inquiry) -> None:
    """A row that only repeats another, or a part of it, is dropped. One that differs is a fault."""
    tables = sorted(tables, key=lambda table: -_prices(table).num_columns)
    in_order = _keys(tables)
    in_order.sort()
    if not (in_order[1:] == in_order[:-1]).any():
        return
    del in_order
    repeats, originals = _pairs(_keys(tables))
    starts = np.cumsum([0, *map(len, tables)])
    owners = np.searchsorted(starts, repeats, side="right") - 1
    unreported = np.ones(len(repeats), bool)
    for name in ("close", *(each for each in (*PRICES, *TRADING) if each != "close")):
        has_column = np.array([name in _prices(table).column_names for table in tables])
        if not has_column.any():
            continue
        column = np.concatenate([_column(table, name) for table in tables])
        here, there = column[repeats], column[originals]
        differs = unreported & has_column[owners] & (here != there) & ~(np.isnan(here) & np.isnan(there))
        for pair in np.flatnonzero(differs)[:MOST_OF_A_KIND]:
            _refuse(_find(tables, starts, repeats[pair]), _find(tables, starts, originals[pair]), name, inquiry)
        unreported &= ~differs
    keep = np.ones(starts[-1], bool)
    keep[repeats] = False
    for table, kept in zip(tables, np.split(keep, starts[1:-1]), strict=True):
        if not kept.all():
            table.assumptions.append(message("Repeated rows, read once: %(count)s.", count=f"{(~kept).sum():,}"))
            table.prices = _prices(table).filter(pa.array(kept))


def _prices(table: Table) -> pa.Table:
    return table.prices


def _keys(tables: list[Table]) -> NDArray[np.int64]:
    numbers: dict[str, int] = {}
    found = np.empty(sum(map(len, tables)), np.int64)
    start = 0
    for chunk in (chunk for table in tables for chunk in _prices(table).to_batches()):
        codes = chunk["code"]
        stocks = np.array([numbers.setdefault(code, len(numbers)) for code in codes.dictionary.to_pylist()], np.int64)
        days = chunk["date"].view(pa.int32()).to_numpy().astype(np.int64) - keys.FIRST_DAY
        found[start : start + len(chunk)] = days << 32 | stocks[codes.indices.to_numpy()]
        start += len(chunk)
    return found


def _pairs(row_keys: NDArray[np.int64]) -> tuple[Positions, Positions]:
    """Each row whose key has been seen before, and the first row with that key."""
    order = np.argsort(row_keys, kind="stable")
    row_keys.sort()
    repeated = np.flatnonzero(row_keys[1:] == row_keys[:-1]) + 1
    return order[repeated], order[np.searchsorted(row_keys, row_keys[repeated])]


def _column(table: Table, name: str) -> NDArray[np.float64]:
    prices = _prices(table)
    return prices[name].to_numpy() if name in prices.column_names else np.full(len(prices), np.nan)


def _find(tables: list[Table], starts: Positions, position: int) -> tuple[Table, dict[str, Any]]:
    owner = int(np.searchsorted(starts, position, side="right")) - 1
    return tables[owner], _prices(tables[owner]).slice(position - starts[owner], 1).to_pylist()[0]


def _refuse(
    repeat: tuple[Table, dict[str, Any]], original: tuple[Table, dict[str, Any]], name: str, inquiry: Inquiry
) -> None:
    (table, row), (other_table, other) = repeat, original
    here, there = (f"{each.get(name, np.nan):.15g}".replace("nan", "–") for each in (row, other))
    problem = conflict(f"{row['code']} {row['date']}", here, there, other_table.file, other["row"])
    inquiry.about(table.file).fault(problem, row["row"], name)
