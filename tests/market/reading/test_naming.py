from datetime import date

import pytest

from reviews.market.reading.naming import code_in_name, date_in_name, index_in
from tests.market.reading.support import asked, column, fault, read, read_all, workbook

DAY = date(2026, 1, 30)
ONE_STOCK, ONE_DAY = "Date,Close\n2026-01-30,3050\n", "Code,Close\n7203,3050\n"


@pytest.mark.parametrize(
    ("name", "code"),
    [
        *[(name, "7203") for name in ("7203.T.csv", "7203T.csv", "T7203.csv", "7203_1d.csv", "7203_2020-2025.csv")],
        *[("prices_285a_2026-01-30.csv", "285A"), ("2002.T.csv", "2002"), ("2002.csv", "2002")],
        *[(name, None) for name in ("prices_2026.csv", "7203_6758.csv", "20260130.csv", "2026.01.30.csv")],
        *[("prices_0130.csv", None), ("top_1000.csv", None)],
    ],
)
def test_a_name_gives_a_code_only_when_it_certainly_has_one(name, code):
    assert code_in_name(name) == code


def test_a_code_that_looks_like_a_year_counts_where_the_other_files_have_theirs():
    assert asked(read(ONE_STOCK, "2002_2025.csv")) == ["code"]
    assert column(read_all({"2002_2025.csv": ONE_STOCK, "7203_2025.csv": ONE_STOCK}), "code") == ["2002", "7203"]


def test_a_folder_a_workbook_a_sheet_or_a_title_can_give_the_code():
    cells = [["Date", "Close"], [DAY, 3050]]
    assert column(read(workbook(**{"7203": cells}), "prices.xlsx"), "code") == ["7203"]
    assert column(read(workbook(Prices=cells, Notes=[["None"]]), "7203_example.xlsx"), "code") == ["7203"]
    assert column(read(ONE_STOCK, "7203/prices.csv"), "code") == ["7203"]
    assert column(read(f"銘柄コード,7203\n{ONE_STOCK}"), "code") == ["7203"]
    assert asked(read(ONE_STOCK, "top 1500/prices.csv")) == ["code"]


@pytest.mark.parametrize("name", ["a_20260130.csv", "2026_01_30.csv", "a20260130153000.csv", "株価_R8.1.30.csv"])
def test_a_name_gives_its_date(name):
    assert date_in_name(name) == DAY


def test_a_name_with_two_dates_gives_none():
    assert date_in_name("2026-01-05_2026-01-30.csv") is None


def test_a_title_gives_the_date_of_the_data_but_not_that_of_printing():
    assert column(read(f"2026年1月30日現在\n{ONE_DAY}"), "date") == [DAY]
    assert asked(read(f"出力日 2026/02/02\n{ONE_DAY}")) == ["date"]


def test_a_name_and_a_title_that_differ_are_asked_about():
    assert asked(read(f"基準日,2026/01/30\n{ONE_DAY}", "saved_20260202.csv")) == ["date"]


def test_an_answer_for_several_files_does_not_overrule_what_one_of_them_says():
    files = {"20260130.csv": ONE_DAY, "undated.csv": ONE_DAY}
    assert "says 2026-01-30, but 2026-01-05 was given" in fault(read_all(files, date="2026-01-05"))
    assert column(read(ONE_DAY, "20260130.csv", date="2026-01-05"), "date") == [date(2026, 1, 5)]


@pytest.mark.parametrize(
    ("name", "index"),
    [
        ("nikkei_stock_average_daily_jp (1).csv", "nikkei225"),
        ("日経平均株価.csv", "nikkei225"),
        ("Example Nikkei 225 Exchange Traded Fund", "nikkei225"),
        ("nikkei_bank_stock_top10_index_weight_jp.csv", "bank-top10"),
        ("nikkei_225_total_return_index_daily_jp.csv", None),
        ("nikkei_225_high_dividend_yield_stock_50_index_weight_jp.csv", None),
        ("nikkei_stock_average_vi_daily_jp.csv", None),
        ("日経平均トータルリターン.csv", None),
    ],
)
def test_another_index_with_a_like_name_is_not_taken_for_ours(name, index):
    assert index_in([name]) == index
