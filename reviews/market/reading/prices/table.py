"""A file's prices as an Arrow table."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from calculation.calendar import Calendar
from reviews.market import arrays
from reviews.market.reading import keys
from reviews.market.reading.body import Body, Cells
from reviews.market.reading.columns import Form
from reviews.market.reading.layouts.jquants import RIGHTS_ISSUE, split_ratio
from reviews.market.reading.prices.checks import PriceChecks, Quotes
from reviews.market.reading.prices.floats import read_floats, without_float32_noise
from reviews.market.reading.results import Row
from reviews.market.reading.rows import read_cells
from reviews.market.reading.schema import CODE, DATE


def read_prices(batches: Iterable[Cells], body: Body, supplied: dict[str, Any]) -> tuple[pa.Table | None, list[Row]]:
    """The prices, if there are any, and the splits that their adjustment factors propose."""
    checks = PriceChecks(body.match, body.inquiry)
    chunks, splits = [], []
    for cells in batches:
        numbers = {each.name: read_floats(each, cells, body) for each in body.match.columns if each.form == Form.NUMBER}
        adjustments, causes = numbers.pop("adjustment", None), numbers.pop("ex_rights", None)
        quotes = Quotes(cells.rows, _days(cells, body, supplied), _codes(cells, body, supplied), numbers)
        if body.inquiry.faults:
            continue
        if body.match.layout.is_feed:
            numbers |= {name: without_float32_noise(prices) for name, prices in quotes.prices.items()}
        checks.apply(quotes)
        chunks.append(_chunk(quotes))
        if adjustments is not None:
            if causes is not None:
                checks.note_rights(quotes, causes == RIGHTS_ISSUE)
                adjustments[causes == RIGHTS_ISSUE] = 1
            splits += _splits(quotes, adjustments)
    body.inquiry.settle()
    checks.report()
    return (pa.Table.from_batches(chunks) if chunks else None), splits


def _days(cells: Cells, body: Body, supplied: dict[str, Any]) -> NDArray[np.int32]:
    if "date" in supplied:
        return np.full(len(cells.rows), (supplied["date"] - keys.EPOCH).days, np.int32)
    texts = cells.columns["date"]
    days: NDArray[np.int32] = keys.day_numbers(texts.dictionary, body.habits.order)[arrays.to_numpy(texts.indices)]
    if (unread := days == keys.NO_DAY).any():
        read_cells(DATE, texts.filter(arrays.to_arrow(unread)), cells.rows[unread], body)
    return days


def _codes(cells: Cells, body: Body, supplied: dict[str, Any]) -> pa.DictionaryArray:
    if "code" in supplied:
        return pa.DictionaryArray.from_arrays(
            arrays.to_arrow(np.zeros_like(cells.rows)), arrays.texts([supplied["code"]])
        )
    texts = cells.columns["code"]
    # Two spellings of one code become one entry, and what is no code becomes null.
    distinct = keys.codes(texts.dictionary).dictionary_encode()
    codes = distinct.take(texts.indices)
    if codes.null_count:
        unread = codes.is_null()
        read_cells(CODE, texts.filter(unread), cells.rows[arrays.to_numpy(unread)], body)
    return codes


def _chunk(quotes: Quotes) -> pa.RecordBatch:
    """Vendors pad their series with empty rows on holidays. Those say nothing, and are dropped."""
    numbers = {name: arrays.to_arrow(column) for name, column in quotes.numbers.items()}
    chunk = pa.record_batch(
        {"row": arrays.to_arrow(quotes.rows), "date": arrays.dates(quotes.days), "code": quotes.codes, **numbers}
    )
    empty = quotes.are_empty
    closed = [day for day in np.unique(quotes.days[empty]) if not Calendar().is_business_day(keys.day_of(day))]
    return chunk.filter(arrays.to_arrow(~(empty & np.isin(quotes.days, closed)))) if closed else chunk


def _splits(quotes: Quotes, adjustments: NDArray[np.float64]) -> list[Row]:
    return [
        Row(
            int(quotes.rows[at]),
            {
                "code": quotes.code(at),
                "date": keys.day_of(quotes.days[at]),
                "ratio": split_ratio(float(adjustments[at])),
            },
        )
        for at in np.flatnonzero((adjustments != 1) & ~np.isnan(adjustments)).tolist()
    ]
