"""Whole columns of dates and codes. Each distinct spelling is read only once."""

import datetime as dt
import re
from contextlib import suppress
from functools import lru_cache

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from calculation.messages import Refusal
from reviews.market import arrays
from reviews.market.reading.cells.codes import read_code
from reviews.market.reading.cells.dates import YEARS, read_date

EPOCH = dt.date(1970, 1, 1)
NO_DAY = np.iinfo(np.int32).min
FIRST_DAY, LAST_DAY = ((dt.date(year, 1, 1) - EPOCH).days for year in (YEARS.start, YEARS.stop))
_PLAIN_CODES = re.compile(rb"(?:[0-9][0-9A-Z][0-9A-Z][0-9A-Z])*+")


def encoded(cells: pa.Array) -> pa.DictionaryArray:
    """With an empty string for an empty cell, so that every row has an index."""
    return (cells.fill_null("") if cells.null_count else cells).dictionary_encode()


def day_numbers(spellings: pa.Array, order: str | None) -> NDArray[np.int32]:
    """Days since 1970, and `NO_DAY` for what is no date."""
    with suppress(pa.ArrowInvalid):
        days = arrays.to_numpy(spellings.cast(pa.date32()))
        return np.where((days >= FIRST_DAY) & (days < LAST_DAY), days, NO_DAY)
    return np.array([_day_number(cell, order) for cell in spellings.to_pylist()], np.int32)


def codes(spellings: pa.Array) -> pa.Array:
    """Null for what is no code."""
    letters = spellings.buffers()[2] or b""
    are_four_long = (arrays.to_numpy(pc.binary_length(spellings)) == 4).all()
    if are_four_long and _PLAIN_CODES.fullmatch(letters):
        return spellings
    return arrays.texts(map(_code, spellings.to_pylist()))


def day_of(number: int) -> dt.date:
    return EPOCH + dt.timedelta(days=int(number))


@lru_cache(maxsize=20_000)
def _day_number(cell: str, order: str | None) -> int:
    try:
        return (read_date(cell, order) - EPOCH).days
    except Refusal:
        return NO_DAY


@lru_cache(maxsize=20_000)
def _code(cell: str) -> str:
    try:
        return read_code(cell)
    except Refusal:
        return ""
