import gzip
import io
import zipfile

import pyarrow as pa
import pyarrow.parquet
import xlsxwriter

from reviews.market.reading import EVERY_FILE, Kind, Source, read_sources

PRICES = "date,code,high,low,close,value\n2026-01-05,7203,3100,3000,3050,9000000\n2026-01-06,285A,510,490,500.5,70000\n"


def read(content, name="file.csv", mappings=None, **answers):
    return read_all({name: content}, mappings, **answers)


def read_all(files, mappings=None, **answers):
    sources = [Source(name, each.encode() if isinstance(each, str) else each) for name, each in files.items()]
    return read_sources(sources, {EVERY_FILE: answers}, mappings)


def rows(reading, kind=Kind.PRICES):
    """Every row of that kind, without its blanks."""
    assert reading.is_ready, [*map(str, reading.faults), *(str(each.prompt) for each in reading.open_questions)]
    found = []
    for table in reading.of_kind(kind):
        found += table.prices.drop_columns("row").to_pylist() if table.prices else [row.values for row in table.rows]
    return [{name: value for name, value in row.items() if value is not None and value == value} for row in found]


def column(reading, name, kind=Kind.PRICES):
    return [row.get(name) for row in rows(reading, kind)]


def fault(reading):
    assert len(reading.faults) == 1, list(map(str, reading.faults))
    return str(reading.faults[0])


def warnings(reading):
    return " ".join(map(str, reading.warnings))


def assumptions(reading):
    return " ".join(str(each) for table in reading.tables for each in table.assumptions)


def asked(reading):
    return [question.key for question in reading.open_questions]


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, each in files.items():
            archive.writestr(zipfile.ZipInfo(name), each, zipfile.ZIP_DEFLATED)
    return content.getvalue()


def gzipped(text):
    return gzip.compress(text.encode(), mtime=0)


def workbook(hidden=(), **sheets):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, "default_date_format": "yyyy/mm/dd"}) as book:
        for name, cells in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(cells):
                sheet.write_row(number, 0, row)
            if name in hidden:
                sheet.hide()
    return content.getvalue()


def parquet(**columns):
    content = io.BytesIO()
    pyarrow.parquet.write_table(pa.table(columns), content)
    return content.getvalue()
