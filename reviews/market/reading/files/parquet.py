"""Parquet, with every column turned to text so that it meets the same checks as CSV."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet

from reviews.market.reading import limits
from reviews.market.reading.files.sheets import CELLS_IN_A_BATCH, Batch, Sheet, numbered
from reviews.market.reading.files.unpacking import damaged


def parquet_sheet(content: bytes | Path, budget: limits.Budget) -> Sheet:
    """Rows are numbered from the first record."""
    with _refusing_damage():
        file = pyarrow.parquet.ParquetFile(
            content if isinstance(content, Path) else pa.BufferReader(content), page_checksum_verification=True
        )
        names = [_heading(each) for each in file.schema_arrow]
        groups = map(file.metadata.row_group, range(file.num_row_groups))
        budget.spend(unpacked_bytes=sum(group.total_byte_size for group in groups))
    limits.check_columns(len(names))
    limits.Budget().spend(price_rows=file.metadata.num_rows)

    def below(_header: int) -> Iterator[Batch]:
        row = 1
        with _refusing_damage():
            for records in file.iter_batches(CELLS_IN_A_BATCH // len(names), use_threads=False):
                yield Batch(numbered(row, len(records)), [_as_text(column) for column in records.columns])
                row += len(records)

    return Sheet([names], below)


def _heading(field: pa.Field) -> str:
    """pandas makes up a name for an index that has none."""
    if not field.name.startswith("__index_level_"):
        return str(field.name)
    return "Date" if pa.types.is_temporal(field.type) else ""


def _as_text(column: pa.Array) -> pa.Array:
    if pa.types.is_nested(column.type):
        return pa.nulls(len(column), pa.string())
    text = column.cast(pa.string())
    text.validate(full=True)
    return text


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except (pa.ArrowException, OSError, ValueError):
        raise damaged() from None
