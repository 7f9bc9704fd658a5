"""A stored month of prices as the desk's own CSV table."""

import io

import numpy as np

from calculation.prices import Matrix

# Up to here a float holds every whole number.
_LARGEST_WHOLE = 2**53


def price_table(block_digest: str) -> bytes:
    """Written by Arrow, because five years are millions of rows."""
    # Imported here because Arrow would slow the start of every command.
    import pyarrow as pa
    from pyarrow import csv

    from reviews.market.blocks import stored_grid

    grid = stored_grid(block_digest)
    rows, columns = np.nonzero(grid.filled)
    table = {
        "date": pa.array(grid.days).take(rows),
        "code": pa.array(grid.codes).take(columns),
        **{
            name: pa.array(_plain(cells := matrix[rows, columns]), mask=np.isnan(cells))
            for name, matrix in grid.matrices
        },
    }
    content = io.BytesIO()
    csv.write_csv(pa.table(table), content, csv.WriteOptions(quoting_style="none", quoting_header="none"))
    return content.getvalue()


def _plain(cells: Matrix) -> np.ndarray:
    """Whole numbers as integers, which Arrow writes without an exponent."""
    numbers = np.nan_to_num(cells)
    is_whole = (numbers == np.floor(numbers)).all() and (numbers < _LARGEST_WHOLE).all()
    return numbers.astype(np.int64) if is_whole else numbers
