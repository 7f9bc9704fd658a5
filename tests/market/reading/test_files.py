import json
from datetime import date, datetime
from zoneinfo import ZoneInfo

import pyarrow as pa
import pytest

from reviews.market.reading import Kind, Source, limits, read_sources
from reviews.market.reading.files import unpacking
from tests.market.reading.support import (
    PRICES,
    asked,
    column,
    fault,
    gzipped,
    parquet,
    read,
    read_all,
    rows,
    warnings,
    workbook,
    zipped,
)

NAMES = "date,code,name_ja\n2026-01-05,7203,{}\n"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp932", "euc_jp", "utf-16", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("name", ["見本自動車", "ミホン", "ＡＢＣ　銀行"])
def test_the_encoding_is_told_from_a_single_name(encoding, name):
    assert column(read(NAMES.format(name).encode(encoding)), "name_ja", Kind.SECURITIES) == [name]


def test_an_encoding_that_cannot_be_told_is_asked_for():
    content = NAMES.format("Société").encode("cp1252")
    assert asked(read(content)) == ["encoding"]
    assert column(read(content, encoding="windows-1252"), "name_ja", Kind.SECURITIES) == ["Société"]


def test_a_stray_byte_in_utf8_is_refused_by_its_line():
    content = NAMES.format("見本自動車ホールディングス").encode() + b"2026-01-05,7204,\xe9a\n"
    assert "Line 3 is not valid UTF-8" in fault(read(content))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"\n<!DOCTYPE html><html><body>403, Forbidden</body></html>", "web page"),
        ("<html>".encode("utf-16"), "web page"),
        (b"%PDF-1.7\n\x00", "PDF"),
        (b'{"message": "The token has expired"}', "token has expired"),
        (b'{"data": [{"Date": "2026-01-05", "Co', "cut short"),
        (gzipped(PRICES)[:-12], "damaged or cut short"),
        (zipped({"a.csv": PRICES})[:-30], "damaged or cut short"),
        (parquet(close=[1])[:-9], "damaged or cut short"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + b"\xff" * 2000, "damaged"),
        (PRICES.encode()[:-14], "cut short"),
        (PRICES.replace("7203", '"7203').encode(), "quotation mark"),
        (PRICES.encode() * 300 + bytes(4096), "zero bytes"),
        (b"2026-01-05,7203,3050\n2026-01-06,7203,3060\n", "header row"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_is_no_whole_table_is_refused_with_its_cause(content, cause):
    assert cause in fault(read(content))


def test_a_file_cut_within_its_last_cell_draws_a_warning():
    assert "not cut short" in warnings(read(PRICES[:-3]))


def test_a_folder_gives_its_tables_and_passes_over_the_rest(tmp_path):
    (tmp_path / "old").mkdir()
    (tmp_path / "old" / "7203.csv.gz").write_bytes(gzipped("Date,Close\n2026-01-05,3050\n"))
    (tmp_path / "more.zip").write_bytes(
        zipped({"6758.csv": "Date,Close\n2026-01-05,900\n", "__MACOSX/._6758.csv": "\0"})
    )
    (tmp_path / ".DS_Store").write_bytes(b"\0")
    (tmp_path / "README.md").write_text("About these files")
    steps = []
    reading = read_sources([Source("in", tmp_path)], progress=lambda *step: steps.append(step))
    assert column(reading, "code") == ["6758", "7203"]
    assert [table.file for table in reading.tables] == ["in/more.zip/6758.csv", "in/old/7203.csv.gz"]
    assert [warning.file for warning in reading.warnings] == ["in/README.md"]
    assert steps[-1][0] == steps[-1][1]


def test_many_files_with_one_flaw_give_a_warning_each_and_no_pile_of_questions():
    reading = read(zipped({f"{code}.T.csv": "Date,Close,Volume\n2026-01-05,900,1\n" for code in range(3000, 3050)}))
    assert len(rows(reading)) == 50
    assert len({warning.code for warning in reading.warnings}) == len(reading.warnings) == 50
    assert not reading.questions


def test_a_missing_file_is_a_fault(tmp_path):
    assert "cannot be read" in fault(read_sources([Source("gone.csv", tmp_path / "gone.csv")]))


def test_a_workbook_gives_each_visible_table_with_its_own_row_numbers():
    content = workbook(
        prices=[[], [], [None, "date", "code", "close"], [None, date(2026, 1, 5), 7203, 0.1 + 0.2 + 3050]],
        shares=[["date", "code", "shares"], [46027, "285a", 15_000_000_000]],
        notes=[["Prepared for", "the committee"], ["Status", "final"]],
        old=[["date", "code", "close"], [date(2026, 1, 5), 7203, 1]],
        hidden=["old"],
    )
    reading = read(content, "book.xlsx")
    assert rows(reading) == [{"date": date(2026, 1, 5), "code": "7203", "close": 3050.3}]
    assert reading.tables[0].prices["row"].to_pylist() == [4]
    assert rows(reading, Kind.SHARES) == [{"date": date(2026, 1, 5), "code": "285A", "shares": 15_000_000_000}]
    assert "Hidden sheets are left out: old" in warnings(reading)
    assert "book.xlsx/notes: Left out" in warnings(reading)


def test_a_workbook_that_would_exhaust_memory_is_refused():
    far = [["date"], *[[]] * 200_000, [None] * 16_000 + [1]]
    assert "too large" in fault(read(workbook(sheet=far)))


def test_parquet_keeps_tokyo_dates_and_exact_prices():
    midnight = datetime(2026, 1, 5, tzinfo=ZoneInfo("Asia/Tokyo")).astimezone(ZoneInfo("UTC"))
    reading = read(parquet(Date=[midnight] * 2, Code=[72030, 67580], Close=[3050.1, float("nan")]))
    assert rows(reading) == [
        {"date": date(2026, 1, 5), "code": "7203", "close": 3050.1},
        {"date": date(2026, 1, 5), "code": "6758"},
    ]


@pytest.mark.parametrize("form", ["[{}, {}]", "{}\n{}\n", '{{"data": [{}, {}]}}', '{{"data": [{}]}}\n{{"data": [{}]}}'])
def test_json_records_may_be_listed_wrapped_or_one_to_a_line(form):
    records = (json.dumps({"date": "2026-01-05", "code": code, "close": 12.5}, indent=None) for code in (7203, "285A"))
    assert column(read(form.format(*records)), "code") == ["7203", "285A"]


def test_pieces_of_a_large_file_keep_rows_whole_and_numbered(monkeypatch):
    monkeypatch.setattr(unpacking, "BLOCK", 150)
    lines = [f'2026-01-05,{code},"見本\n{code}"' for code in range(3000, 3040)]
    (table,) = read("\r\n".join(["date,code,name", *lines[:20], "", *lines[20:]]).encode("cp932")).tables
    assert [row.values["name"] for row in table.rows] == [f"見本 {code}" for code in range(3000, 3040)]
    assert table.rows[-1].number == 42


@pytest.mark.parametrize(
    ("limit", "value", "cause"),
    [
        ("FILES", 1, "1 files"),
        ("UNPACKED_BYTES", 150, "unpacked"),
        ("PRICE_ROWS", 3, "3 rows"),
        ("COLUMNS", 5, "6 columns"),
    ],
)
def test_each_limit_is_stated_in_its_refusal(monkeypatch, limit, value, cause):
    monkeypatch.setattr(limits, limit, value)
    assert cause in str(read_all({"a.csv": PRICES, "b.csv": PRICES}).faults[0])


@pytest.mark.parametrize("pack", [gzipped, lambda text: zipped({"a.csv": text})])
def test_a_file_that_unpacks_without_end_is_refused(monkeypatch, pack):
    monkeypatch.setattr(limits, "BYTES_AT_ANY_RATIO", limits.MB)
    assert "times its size" in fault(read(pack(PRICES + "\n" * 30 * limits.MB)))


def test_a_line_without_end_is_refused():
    assert "line is longer" in fault(read(PRICES + "a" * 5 * limits.MB))


def test_a_quoted_note_of_several_lines_is_no_open_quotation():
    assert len(rows(read('date,code,close\n2026-01-05,7203,5\n"Do not copy, print,\nor pass on, please."\n'))) == 1


def test_a_note_beside_the_tables_is_left_out_but_a_failed_download_is_refused():
    reading = read(zipped({"a.csv": PRICES, "メモ.txt": "毎朝更新する"}), "all.zip")
    assert rows(reading) == rows(read(PRICES))
    assert "メモ.txt: Left out" in warnings(reading)
    assert "b.csv: No table" in fault(read(zipped({"a.csv": PRICES, "b.csv": "404: Not Found"}), "all.zip"))


def test_a_parquet_file_whose_repeated_texts_unpack_without_end_is_refused():
    long = pa.DictionaryArray.from_arrays([0] * 1000, ["x" * 100_000])
    assert "times its size" in fault(read(parquet(date=["2026-01-05"] * 1000, code=["7203"] * 1000, name=long)))


def test_a_large_file_with_too_many_lines_is_refused_before_any_is_read(monkeypatch):
    monkeypatch.setattr(limits, "BYTES_COUNTED_FIRST", 100)
    monkeypatch.setattr(limits, "PRICE_ROWS", 100)
    assert "at most 100 rows" in fault(read("date,code,close\n2026-01-05,7203,x\n" + "\n" * 200))


def test_rows_keep_their_numbers_across_the_pieces_of_a_large_file(monkeypatch):
    monkeypatch.setattr(unpacking, "BLOCK", 64)
    days = "".join(f"2026-01-{day:02},7203,5\n" for day in range(1, 21))
    assert "row 222," in fault(read("date,code,close\n" + "\n" * 200 + days + "2026-01-21,7203,x\n"))
