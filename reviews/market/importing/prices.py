"""Merging prices into the stored months, cell by cell."""

from collections.abc import Callable, Iterable, Iterator
from datetime import date
from itertools import compress

import numpy as np

from calculation.messages import message
from calculation.prices import Matrix, as_decimal
from calculation.rounding import plain
from reviews.market.background import one_ahead
from reviews.market.blocks import Grid, aligned, encode
from reviews.market.importing.draft import Draft
from reviews.market.importing.early_prices import note_arrival
from reviews.market.importing.months import month_grids
from reviews.market.importing.tables import PRICE_MONTHS
from reviews.market.reading import SCHEMAS, Finding, Kind, Table
from reviews.market.report import Difference
from reviews.market.suspicions import Doubt, Suspicion

_EXAMPLES = 20
_MOST_STOCKS = 50


def merge_prices(draft: Draft, read: list[Table], on_month: Callable[[date, float], None]) -> None:
    put_months(draft, _merged_months(draft, read, on_month))


def put_months(draft: Draft, months: Iterable[tuple[date, Grid]]) -> None:
    """Replace these months. One with no price left is removed."""
    trimmed = ((month, grid.trimmed()) for month, grid in months)
    for (month, _), block in one_ahead(lambda each: encode(each[1]) if each[1].days else None, trimmed):
        if block:
            draft.spool.add(block)
            draft.put(PRICE_MONTHS, {"month": month, "block_id": block.digest})
        else:
            draft.remove(PRICE_MONTHS, {"month": month})


def note_changes(draft: Draft, before: Grid, after: Grid, stated: np.ndarray | None = None) -> tuple[bool, np.ndarray]:
    """Whether two aligned grids differ at all, and the cells in which a stored value is replaced."""
    had, has = before.filled, after.filled
    changed, replaced = had != has, np.zeros_like(had)
    for name, matrix in after.matrices if had.any() else ():
        differs = differing(before[name], matrix)
        changed |= differs
        replaced |= differs & ~np.isnan(before[name])
        _note_differences(draft, name, before, after, differs & had)
    draft.prices.counts.update(
        new=int((has & ~had).sum()),
        changed=int((changed & had & has).sum()),
        removed=int((had & ~has).sum()),
        unchanged=0 if stated is None else int((stated & ~changed).sum()),
    )
    draft.prices.codes.update(compress(after.codes, changed.any(axis=0).tolist()))
    return bool(changed.any()), replaced


def differing(one: Matrix, other: Matrix) -> np.ndarray:
    differs: np.ndarray = (one != other) & ~(np.isnan(one) & np.isnan(other))
    return differs


def shown(price: float) -> str:
    return "" if np.isnan(price) else plain(as_decimal(price))


def _merged_months(
    draft: Draft, read: list[Table], on_month: Callable[[date, float], None]
) -> Iterator[tuple[date, Grid]]:
    """Those that change."""
    total, grids = month_grids([table.prices for table in read if table.prices is not None])
    for done, (month, grid) in enumerate(grids):
        on_month(month, done / total)
        note_arrival(draft, grid)
        stored, merged = Grid(grid.days, grid.codes), grid
        if (earlier := draft.grid(month)).days:
            stored, grid = aligned(earlier, grid)
            merged = stored.with_matrices(
                (name, np.where(np.isnan(matrix), stored[name], matrix)) for name, matrix in grid.matrices
            )
        _refuse_contradictions(draft, merged, read)
        is_changed, replaced = note_changes(draft, stored, merged, grid.filled)
        _note_replaced(draft, merged, replaced)
        if is_changed:
            yield month, merged


def _note_differences(draft: Draft, name: str, before: Grid, after: Grid, cells: np.ndarray) -> None:
    room = _EXAMPLES - len(draft.prices.differences)
    for row, column in np.argwhere(cells)[:room] if room and cells.any() else ():
        values = shown(before[name][row, column]), shown(after[name][row, column])
        place = f"{after.days[row]} {after.codes[column]}"
        draft.prices.differences.append(
            Difference(PRICE_MONTHS.label, place, SCHEMAS[Kind.PRICES][name].label, *values)
        )


def _refuse_contradictions(draft: Draft, merged: Grid, read: list[Table]) -> None:
    """The readers have checked each row. This finds those that contradict the stored cells that they leave."""
    high, low = merged["high"], merged["low"]
    for row, column in np.argwhere(high < low)[: max(0, _EXAMPLES - len(draft.faults))]:
        day, code = merged.days[row], merged.codes[column]
        text = message(
            "With the stored prices, %(code)s would have a high of %(high)s below a low of %(low)s on %(day)s.",
            code=code,
            day=day,
            high=shown(high[row, column]),
            low=shown(low[row, column]),
        )
        draft.faults.append(Finding(text, *_place_of(read, day, code)).located)


def _place_of(read: list[Table], day: date, code: str) -> tuple[str, int]:
    import pyarrow.compute as pc  # slow to load, and needed only for a refusal

    wanted = (pc.field("date") == day) & (pc.field("code") == code)
    matches = ((table.file, table.prices.filter(wanted)) for table in read if table.prices is not None)
    return next((file, rows["row"][0].as_py()) for file, rows in matches if len(rows))


def _note_replaced(draft: Draft, grid: Grid, replaced: np.ndarray) -> None:
    """A warning on each stock, or a single one on all if there are many."""
    columns = np.flatnonzero(replaced.any(axis=0)).tolist()
    for group in [columns] if len(columns) > _MOST_STOCKS else [[column] for column in columns]:
        cells, codes = replaced[:, group], [grid.codes[column] for column in group]
        rows = np.flatnonzero(cells.any(axis=1))
        first, last = grid.days[rows[0]], grid.days[rows[-1]]
        text = message(
            "Stored prices from %(first)s to %(last)s were replaced by different ones "
            "(rows: %(count)s; codes: %(codes)s).",
            first=first,
            last=last,
            count=cells.sum(),
            codes=", ".join(codes[:5]) + (", …" if codes[5:] else ""),
        )
        draft.suspicions.append(Suspicion(Doubt.RESTATED_PRICES, text, None if codes[1:] else codes[0], first, last))
