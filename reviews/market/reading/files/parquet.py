"""Parquet, with every column turned to text so that it meets the same checks as CSV."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet

from reviews.market.reading import limits
from reviews.market.reading.files.sheets import CELLS_IN_A_BATCH, Batch, Sheet, numbered
from reviews.market.reading.files.unpacking import damaged


def parquet_sheet(content: bytes | Path, budget: limits.Budget) -> Sheet:
    """Rows are numbered from the first record."""
    with _refusing_damage():
        source = content if isinstance(content, Path) else pa.BufferReader(content)
        schema = pyarrow.parquet.read_schema(source)
        limits.check_columns(len(schema))
        # Read as a dictionary, a text that repeats can be measured before it is spelt out.
        flat = [each.name for each in schema if not pa.types.is_nested(each.type)]
        file = pyarrow.parquet.ParquetFile(source, read_dictionary=flat, page_checksum_verification=True)
        names = [_heading(each) for each in schema]
        size = sum(file.metadata.row_group(each).total_byte_size for each in range(file.num_row_groups))
    limits.check_compression(content.stat().st_size if isinstance(content, Path) else len(content), size)
    limits.check_rows(file.metadata.num_rows)
    budget.spend(unpacked_bytes=size)

    def below(_header: int) -> Iterator[Batch]:
        row = 1
        with _refusing_damage():
            for records in file.iter_batches(CELLS_IN_A_BATCH // len(names), use_threads=False):
                _check_texts(records)
                yield Batch(numbered(row, len(records)), [_as_text(column) for column in records.columns])
                row += len(records)

    return Sheet([names], below)


def _heading(field: pa.Field) -> str:
    """pandas makes up a name for an index that has none."""
    if not field.name.startswith("__index_level_"):
        return str(field.name)
    return "Date" if pa.types.is_temporal(field.type) else ""


def _check_texts(records: pa.RecordBatch) -> None:
    repeated = (each for each in records.columns if pa.types.is_dictionary(each.type))
    lengths = (pc.binary_length(each.dictionary.cast(pa.string())).take(each.indices) for each in repeated)
    limits.check_compression(records.nbytes, sum(pc.sum(each).as_py() or 0 for each in lengths))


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
