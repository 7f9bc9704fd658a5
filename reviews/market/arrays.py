"""Between Arrow and NumPy. Arrow's own conversions import pandas, which takes longer than decoding five years."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

_NUMPY_TYPES = {pa.date32(): np.int32, pa.int32(): np.int32, pa.float64(): np.float64}


def to_numpy(column: pa.Array | pa.ChunkedArray) -> NDArray[Any]:
    """Read-only. A date is its number of days since 1970, and a null is NaN or false."""
    if isinstance(column, pa.ChunkedArray):
        column = column.chunk(0) if column.num_chunks == 1 else column.combine_chunks()
    validity, data = column.buffers()
    if is_boolean := column.type == pa.bool_():
        values = _bits(data, column)
    else:
        values = np.frombuffer(data, _NUMPY_TYPES[column.type], len(column), column.offset * column.type.byte_width)
    if column.null_count:
        values = np.where(_bits(validity, column), values, False if is_boolean else np.nan)
    values.flags.writeable = False
    return values


def to_arrow(values: NDArray[Any]) -> pa.Array:
    """Numbers or truth values, with no nulls."""
    data = np.packbits(values, bitorder="little") if values.dtype == bool else np.ascontiguousarray(values)
    return pa.Array.from_buffers(pa.from_numpy_dtype(values.dtype), len(values), [None, pa.py_buffer(data)])


def dates(days: NDArray[Any]) -> pa.Array:
    """From days since 1970."""
    return to_arrow(days.astype(np.int32, copy=False)).view(pa.date32())


def texts(cells: Iterable[str]) -> pa.Array:
    """An empty text is a null."""
    encoded = list(map(str.encode, cells))
    lengths = np.fromiter(map(len, encoded), np.int32, len(encoded))
    offsets = np.append(0, lengths).cumsum(dtype=np.int32)
    buffers = (np.packbits(lengths > 0, bitorder="little"), offsets, b"".join(encoded))
    return pa.Array.from_buffers(pa.string(), len(encoded), list(map(pa.py_buffer, buffers)))


def shared_dictionary(columns: Sequence[pa.DictionaryArray]) -> tuple[list[str], list[NDArray[np.int32]]]:
    """The words of all the columns, sorted, and for each column the places among them of its own words."""
    if not columns:
        return [], []
    joined = pa.concat_arrays([each.dictionary for each in columns]).dictionary_encode()
    words, places = np.unique(joined.dictionary.to_pylist(), return_inverse=True)
    ends = np.cumsum([len(each.dictionary) for each in columns])
    return words.tolist(), np.split(places.astype(np.int32)[to_numpy(joined.indices)], ends[:-1])


def _bits(buffer: pa.Buffer, column: pa.Array) -> NDArray[Any]:
    bits = np.unpackbits(np.frombuffer(buffer, np.uint8), count=column.offset + len(column), bitorder="little")
    return bits[column.offset :].view(bool)
