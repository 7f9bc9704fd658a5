from datetime import date
from decimal import Decimal

import pytest

from calculation.messages import Refusal
from reviews.market.reading import SCHEMAS, Kind
from reviews.market.reading.cells.codes import read_code, read_isin
from reviews.market.reading.cells.dates import read_date
from reviews.market.reading.cells.numbers import read_number
from reviews.market.reading.headings import heading


@pytest.mark.parametrize(
    "cell",
    ["7203", " 7203.0", "72030", "7203.T", "７２０３", '="7203"', "7203 JP Equity", "TYO:7203", "T7203", "07203"],
)
def test_a_code_has_many_spellings(cell):
    assert read_code(cell) == "7203"


def test_a_class_share_keeps_its_fifth_digit():
    assert [read_code(cell) for cell in ("25935", "25935.0", "285a0")] == ["25935", "25935", "285A"]


@pytest.mark.parametrize("cell", ["720", "720345", "7203.5", "AAPL", "7203.HK", "٧٢٠٣"])
def test_what_is_no_tokyo_code_is_refused(cell):
    with pytest.raises(Refusal, match="not a securities code"):
        read_code(cell)


@pytest.mark.parametrize(
    "cell",
    [
        *(
            "2026/1/30",
            "20260130",
            "20260130.0",
            "46052",
            "2026年1月30日(金)",
            "令和8年1月30日",
            "R8.1.30",
            "２０２６－０１－３０",
        ),
        *("30-Jan-26", "January 30, 2026", "30/01/2026", "2026-01-30 00:00:00+09:00", "2026-01-29T15:00:00Z"),
        *("令和八年一月三十日", "2026-Jan-30", "2026/01/30（予定）", "2026/1/30 ※", "2026年1月30日 15時30分"),
        *("1769731200", "1769698800000", "2.0260130E+07"),
    ],
)
def test_a_date_has_many_spellings(cell):
    assert read_date(cell) == date(2026, 1, 30)


def test_an_era_begins_with_its_first_year():
    assert (read_date("令和元年5月7日"), read_date("H31.4.26")) == (date(2019, 5, 7), date(2019, 4, 26))


@pytest.mark.parametrize(
    "cell", ["2026-02-30", "01/02/2026", "26/01/30", "2026-01", "7203", "0026-01-30", "260130", "2.03E07"]
)
def test_an_impossible_or_ambiguous_date_is_refused(cell):
    with pytest.raises(Refusal, match=cell):
        read_date(cell)


@pytest.mark.parametrize(
    ("cell", "number"),
    [
        *[
            ("1,234.50", "1234.50"),
            ("￥１，２３４", "1234"),
            ("\\1,234", "1234"),
            ("1234円", "1234"),
            ("1.5億円", "150000000"),
        ],
        *[("0.0728%", "0.000728"), ("▲12", "-12"), ("△12", "-12"), ("−12", "-12"), ("(12)", "-12"), ("1e3", "1000")],
        *[("1億2,345万円", "123450000"), ("1兆5億", "1000500000000"), ("25.31M", "25310000")],
        ("123456789012345678.9012", "123456789012345678.9012"),
    ],
)
def test_a_number_is_read_exactly(cell, number):
    assert str(read_number(cell)) == number


@pytest.mark.parametrize("cell", ["1,23", "12,34,567", "0,125", "1.2.3", "$100", "inf", "1e99", "12 34", "."])
def test_what_is_no_number_is_refused(cell):
    with pytest.raises(Refusal):
        read_number(cell)


@pytest.mark.parametrize(
    ("cell", "word", "power"),
    [
        ("売買代金（百万円）", "売買代金", 6),
        ("Value (JPY mn)", "value", 6),
        ("shares [千株]", "shares", 3),
        (" Free Float (%)", "freefloat", -2),
        ("売買代金百万円", "売買代金", 6),
        ("売買高(百株)", "売買高", 2),
        ("value_mn", "value", 6),
        ("Close (USD)", "closeusd", None),
    ],
)
def test_only_a_unit_is_dropped_from_a_heading(cell, word, power):
    assert (heading(cell).word, heading(cell).power) == (word, power)


def test_a_column_knows_its_range():
    free_float = SCHEMAS[Kind.SHARES]["free_float"]
    assert free_float.read("85%") == Decimal("0.85")
    with pytest.raises(Refusal, match="more than 1"):
        free_float.read("85")
    with pytest.raises(Refusal, match="percentage"):
        SCHEMAS[Kind.SHARES]["shares"].read("85%")


@pytest.mark.parametrize("isin", ["JP3633400001", "JP3902900004", "US0378331005", "AU0000XVGZA3"])
def test_an_isin_is_read_however_it_is_spaced_and_only_with_its_own_check_digit(isin):
    assert read_isin(f" {isin[:2].lower()} {isin[2:-1]}-{isin[-1]}") == isin
    for wrong in set("0123456789") - {isin[-1]}:
        with pytest.raises(Refusal, match="check digit"):
            read_isin(isin[:-1] + wrong)
    with pytest.raises(Refusal, match="is not an ISIN"):
        read_isin(isin[1:])
