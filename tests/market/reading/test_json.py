"""JSON is decoded a piece at a time, and must read the same wherever the pieces end."""

import json

import pytest

from reviews.market.reading import Kind, limits
from reviews.market.reading.files import records
from tests.market.reading.support import fault, read, rows

STOCKS = [
    {"date": "2026-03-30", "code": str(code), "name": f'A "}}, {{" ], [ }}{{ {code}', "market": "prime"}
    for code in range(3000, 3030)
]
NESTED = [stock | {"tags": [{"a": 1}, {"b": [[2], [3]]}]} for stock in STOCKS]
NAMES = list(STOCKS[0])
FORMS = {
    "list": json.dumps(NESTED),
    "wrapped": json.dumps({"data": NESTED, "errors": []}, indent=1),
    "lines": "\n".join(map(json.dumps, STOCKS)),
    "pages": "\n".join(json.dumps({"data": NESTED[start : start + 7]}, indent=1) for start in range(0, 30, 7)),
    "split": json.dumps({"columns": NAMES, "data": [list(stock.values()) for stock in STOCKS]}),
    "columns": json.dumps({name: {row: stock[name] for row, stock in enumerate(STOCKS)} for name in NAMES}),
}


@pytest.mark.parametrize("piece", [7, 150, 1000])
@pytest.mark.parametrize("form", FORMS)
def test_json_reads_the_same_in_pieces_of_any_size(monkeypatch, form, piece):
    monkeypatch.setattr(records, "PIECE", piece)
    monkeypatch.setattr(records, "CELLS_IN_A_BATCH", 60)
    reading = read(FORMS[form])
    assert [row["name"] for row in rows(reading, Kind.SECURITIES)] == [stock["name"] for stock in STOCKS]
    assert [row.number for row in reading.tables[0].rows] == list(range(1, 31))


@pytest.mark.parametrize("form", FORMS)
def test_json_that_is_cut_short_is_refused(monkeypatch, form):
    monkeypatch.setattr(records, "PIECE", 150)
    assert "cut short" in fault(read(FORMS[form][:-20]))


def test_a_key_that_first_appears_late_is_read(monkeypatch):
    monkeypatch.setattr(records, "PIECE", 150)
    found = rows(read(json.dumps([*STOCKS[:-1], STOCKS[-1] | {"topix": True}])), Kind.SECURITIES)
    assert [row.get("topix") for row in found[-2:]] == [None, True]


@pytest.mark.parametrize("reply", ["[]", '{"data": []}', '{"dividend": [], "pagination_key": null}'])
def test_a_reply_with_no_records_is_no_fault(reply):
    reading = read(reply)
    assert (reading.is_ready, reading.tables, reading.warnings) == (True, [], [])


def test_an_object_with_endless_keys_is_refused_before_it_is_decoded():
    assert "the limit is 1,000" in fault(read(json.dumps(dict.fromkeys(range(5000), 1))))


def test_only_prices_may_pass_the_limit_on_records(monkeypatch):
    monkeypatch.setattr(limits, "JSON_OTHER_ROWS", 29)
    prices = [{"date": stock["date"], "code": stock["code"], "close": 500} for stock in STOCKS]
    assert "at most 29 records; this has 30. Load it in parts." in fault(read(FORMS["wrapped"]))
    assert len(rows(read(json.dumps(STOCKS[:29])), Kind.SECURITIES)) == 29
    assert len(rows(read(json.dumps(prices)))) == 30
