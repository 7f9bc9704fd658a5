"""A column of text turned into floats, by the fastest way that its cells allow."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from reviews.market import arrays
from reviews.market.reading.body import Body, Cells
from reviews.market.reading.cells.numbers import COMMA, POINT
from reviews.market.reading.columns import Column, Notation
from reviews.market.reading.rows import read_cells

Floats = NDArray[np.float64]
_TOO_LARGE = 1e28
_USUAL_BLANKS = ("-", "null", "#VALUE!", "#N/A")
_ORDINARY = {
    POINT: r"^ *(\d+|[1-9]\d{0,2}(,\d{3})+)(\.\d+)? *$",
    COMMA: r"^ *(\d+|[1-9]\d{0,2}(\.\d{3})+)(,\d+)? *$",
}


def read_floats(column: Column, cells: Cells, body: Body) -> Floats:
    """NaN for a blank. Whatever Arrow cannot vouch for goes to the exact reader, to be read or refused."""
    texts = cells.columns[column.name]
    numbers, unread = _in_bulk(texts, body.habits.of(column))
    unread = unread | (numbers < 0 if column.may_be_zero else numbers <= 0) | (numbers >= _TOO_LARGE)
    if unread.any():
        exact = read_cells(column, texts.filter(arrays.to_arrow(unread)), cells.rows[unread], body)
        numbers[unread] = [np.nan if value is None else float(value) for value in exact]
    return numbers


def without_float32_noise(prices: Floats) -> Floats:
    """594.4000244140625 is how 594.4 looks after a stay in a 32-bit float."""
    narrow = prices.astype(np.float32)
    noisy = (np.round(prices, 4) != prices) & (np.abs(narrow - prices) <= prices * 1e-12)
    if noisy.any():
        prices[noisy] = _floats(arrays.to_arrow(narrow[noisy]).cast(pa.string()))
    return prices


def _in_bulk(texts: pa.Array, notation: Notation) -> tuple[Floats, NDArray[np.bool_]]:
    if notation.mark == POINT and not notation.power:
        numbers = _if_clean(texts)
        if numbers is None:
            numbers = _if_clean(pc.if_else(pc.is_in(texts, arrays.texts(_USUAL_BLANKS)), None, texts))
        if numbers is not None:
            return numbers, np.zeros(len(texts), bool)
    is_ordinary = pc.match_substring_regex(texts, _ORDINARY[notation.mark])
    digits = pc.ascii_trim_whitespace(pc.if_else(is_ordinary, texts, None))
    digits = pc.replace_substring(digits, "," if notation.mark == POINT else ".", "")
    if notation.mark == COMMA:
        digits = pc.replace_substring(digits, ",", ".")
    if notation.power:
        # As an exponent the unit is exact, where a product of floats would not be.
        digits = pc.binary_join_element_wise(digits, f"e{notation.power}", "")
    return _floats(digits), arrays.to_numpy(pc.invert(is_ordinary))


def _if_clean(texts: pa.Array) -> Floats | None:
    try:
        _floats(texts[:20])  # failing on a few cells is much quicker than failing on all
        return _floats(texts)
    except pa.ArrowInvalid:
        return None


def _floats(texts: pa.Array) -> Floats:
    return arrays.to_numpy(texts.cast(pa.float64())).copy()
