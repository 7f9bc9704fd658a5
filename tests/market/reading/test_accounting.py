"""A layout must account for a file, and what the file or the user says outranks a guess."""

from datetime import date
from decimal import Decimal

import pytest

from reviews.market.reading import Kind
from reviews.market.reading.layouts.actions import ex_date_of
from tests.market.reading.support import (
    PRICES,
    asked,
    assumptions,
    column,
    fault,
    parquet,
    read,
    read_all,
    rows,
    warnings,
)

DAY = date(2026, 3, 30)
SHARES = "date,code,shares\n2026-03-30,1111,500\n"
EFFECTIVE = "日付,コード,上場株式数,適用日\n2026/03/23,1111,500,2026/03/30\n"
LEVELS = "データ日付,終値,始値,高値,安値\n2026/03/30,50000.25,1,1,1\n"


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.csv", EFFECTIVE),
        ("20260323.csv", "code,shares,from\n1111,500,2026-03-30\n"),
        ("a.csv", "date,code,market,廃止理由\n2026-03-30,1111,prime,MBO\n"),
        ("上場廃止銘柄.csv", "date,code,name,market\n2026-03-30,1111,Alpha,prime\n"),
        ("a.csv", "Delisted companies\ndate,code,name,market\n2026-03-30,1111,Alpha,prime\n"),
        ("a.csv", "date,code,shares,price\n2026-03-30,1111,500,900\n"),
        ("a.csv", "日付,コード,株式数,評価額\n2026-03-30,1111,500,900\n"),
        ("fund_holdings.csv", SHARES),
        ("a.csv", "date,code,shares,Fund name\n2026-03-30,1111,500,Alpha ETF\n"),
        ("a.csv", "日付,コード,銘柄名,市場区分,備考\n2026-03-30,1111,甲,プライム,上場廃止\n"),
        ("a.csv", "日付,コード,浮動株比率,見直し後FFW\n2026-03-30,1111,0.7,0.55\n"),
        ("a.csv", "date,code,name,market,new segment\n2026-03-30,1111,Alpha,Prime,Standard\n"),
        ("a.csv", "date,code,ffw,new ffw\n2026-03-30,1111,0.7,0.55\n"),
        ("a.csv", "日付,コード,市場区分,変更後市場区分\n2026-03-30,1111,プライム,スタンダード\n"),
        ("a.csv", "date,code,shares,\n,,Before,After\n2026-03-30,1111,500,600\n"),
        ("a.csv", "date,code,shares,\n2026-03-30,1111,500,600\n"),
        ("a.csv", "日付,コード,調整係数\n2026-03-30,1111,0.5\n"),
        ("a.csv", "code,record_date,actual,種別\n1111,2026-03-31,30,予想\n"),
        ("a.csv", "date,code,close,限月\n2026-03-30,1111,500,2026/06/12\n"),
        ("a.csv", "date,code,close,Session\n2026-03-30,1111,500,Morning\n"),
        ("a.csv", "code,action,date,ratio,効力発生日\n1111,split,2026-02-10,2,2026-04-01\n"),
        ("nikkei225_total_return.csv", "date,level\n2026-03-30,70000\n"),
        ("a.parquet", parquet(date=[DAY], code=["1111"], shares=[500], effectiveDate=[DAY])),
    ],
    ids=lambda value: "" if isinstance(value, bytes) or "\n" in value else value,
)
def test_a_file_that_its_layout_does_not_account_for_is_asked_about(name, content):
    reading = read(content, name)
    assert (asked(reading), reading.tables, reading.faults) == (["table"], [], [])


@pytest.mark.parametrize(
    "content",
    [
        "date,code,shares,memo,時価総額,updated_at\n2026-03-30,1111,500,see note,9,2026-04-01\n",
        "date,code,market,17業種区分,Market Category\n2026-03-30,1111,prime,食品,A\n",
        "日付,コード,終値,前日終値,前日比,VWAP,5日平均,区分\n2026-03-30,1111,500,490,10,499,495,プライム\n",
        "コード,action,権利落ち日,効力発生日,比率\n1111,株式分割,2026/03/30,2026/04/01,2\n",
        "code,record_date,actual,Pay Date\n1111,2026-03-31,30,2026-06-29\n",
        ",date,code,shares\n0,2026-03-30,1111,500\n",
        "date,code,market\n2026-03-30,1111,delisted\n",
        "date,code,market,memo\n2026-03-30,1111,delisted,Delisted after a buyout\n",
        "date,code,shares,名前,company\n2026-03-30,1111,500,甲,Alpha Holdings\n",
    ],
)
def test_a_column_that_only_describes_the_row_is_no_cause_for_a_question(content):
    assert read(content, "delisted.csv" if "delisted" in content else "a.csv").is_ready


def test_the_question_names_the_column_and_its_answer_is_remembered_for_the_header():
    assert "“適用日” looks like a date" in str(read(EFFECTIVE).open_questions[0].prompt)
    assert asked(read(EFFECTIVE, table="shares")) == ["column.date"]
    for answers, day in [({"column.date": "適用日"}, DAY), ({"table": "recognised"}, date(2026, 3, 23))]:
        remembered = read(EFFECTIVE, **answers).mappings
        assert column(read(EFFECTIVE, mappings=remembered), "date", Kind.SHARES) == [day]
        assert column(read(EFFECTIVE, mappings=remembered, **{"column.date": "適用日"}), "date", Kind.SHARES) == [DAY]


def test_an_answer_about_a_files_name_is_not_remembered_for_its_header():
    answers = {"table": "delistings", "column.date": "date"}
    reading = read("date,code,name,market\n2026-03-30,1111,Alpha,prime\n", "delisted.csv", **answers)
    assert (column(reading, "action", Kind.ACTIONS), reading.mappings) == (["delisting"], {})


def test_a_funds_holdings_in_japanese_are_a_basket():
    text = "2026年3月30日現在\n銘柄コード,銘柄名,株数,株価,組入比率\n1111,見本,500,900,99%\n-,現金,,,1%\n"
    assert column(read(text, index="nikkei225"), "shares", Kind.BASKETS) == [500]


def test_a_title_may_spell_out_the_month():
    text = 'Fund Holdings as of,"Mar 30, 2026"\nTicker,Weight (%),Shares\n1111,100,500\n'
    assert column(read(text, index="nikkei225"), "date", Kind.BASKETS) == [DAY]


@pytest.mark.parametrize(
    ("record_date", "ex_date"),
    [
        ("2026-03-31", "2026-03-30"),
        ("2024-03-31", "2024-03-28"),
        ("2025-12-31", "2025-12-29"),
        ("2019-03-31", "2019-03-27"),
    ],
)
def test_an_ex_date_follows_from_its_record_date_by_the_settlement_of_the_time(record_date, ex_date):
    assert str(ex_date_of(date.fromisoformat(record_date))) == ex_date


def test_an_actions_date_after_its_record_date_is_no_ex_date():
    assert "not shortly before" in fault(
        read("code,action,date,record date,ratio\n1111,split,2026-04-01,2026-03-31,2\n")
    )


def test_a_reverse_split_of_ten_is_not_a_split_into_ten():
    reading = read("code,action,date,ratio\n1111,株式併合,2026-03-30,10\n")
    assert column(reading, "ratio", Kind.ACTIONS) == [Decimal("0.1")]
    assert "that many shares into one" in assumptions(reading)


@pytest.mark.parametrize(
    ("name", "content", "series"),
    [
        ("renamed.csv", LEVELS.replace(",1,1,1", ",45000"), ["total_return", "net_total_return"]),
        ("日経平均トータルリターン・インデックス.csv", LEVELS, ["total_return"]),
        ("nikkei_225_net_total_return_index_daily_jp.csv", LEVELS, ["net_total_return"]),
    ],
)
def test_a_return_series_is_told_by_its_name_or_its_shape(name, content, series):
    (row,) = rows(read(content, name, index="nikkei225"), Kind.LEVELS)
    assert list(row) == ["index", "date", *series]


@pytest.mark.parametrize(
    ("name", "content", "flags", "cause"),
    [
        ("a.csv", PRICES, {"code": "7203"}, "the file says 285A"),
        ("a.csv", SHARES, {"date": "2026-04-01"}, "the file says 2026-03-30"),
        ("a.csv", "index,date,divisor\nnikkei225,2026-03-30,30\n", {"index": "bank-top10"}, "the file says nikkei225"),
        ("1111.csv", "Date,Close\n2026-03-30,5\n", {"code": "2222"}, "says 1111, but 2222 was given"),
        ("a.csv", "2026年3月30日現在\nCode,Close\n1111,5\n", {"date": "2026-04-01"}, "says 2026-03-30"),
        ("nikkei_stock_average_daily_jp.csv", LEVELS, {"index": "bank-top10"}, "says nikkei225"),
        ("nikkei_225_total_return_index_daily_jp.csv", LEVELS, {"index": "bank-top10"}, "says nikkei225"),
        ("nikkei_stock_average_vi_daily_jp.csv", LEVELS, {"index": "nikkei225"}, "another index"),
        ("a.csv", PRICES, {"column.close": "Last"}, "No file has a column “Last”"),
        ("a.csv", PRICES, {"column.clsoe": "high"}, "can be its clsoe"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_a_flag_that_contradicts_a_file_is_refused(name, content, flags, cause):
    assert cause in fault(read(content, name, **flags))


def test_a_flag_that_agrees_or_that_another_file_needs_is_no_contradiction():
    assert read(SHARES, date="2026/3/30", table="shares", **{"column.code": "Code"}).is_ready
    assert read_all({"a.csv": SHARES, "b.csv": "Code,Close\n1111,5\n"}, date="2026-04-01").is_ready


def test_a_flag_outranks_a_number_that_a_name_merely_contains():
    assert column(read("Date,Close\n2026-03-30,5\n", "export_5000.csv", code="1111"), "code") == ["1111"]


def test_a_table_or_column_that_is_given_outranks_the_one_recognised():
    swapped = read(PRICES, **{"column.close": "low", "column.low": "-"})
    assert column(swapped, "close") == [3000, 490]
    assert asked(read(SHARES, table="dividends")) == ["column.record_date"]
    assert "“dividends” was given" in fault(read_all({"a.csv": SHARES, "b.csv": PRICES}, table="dividends"))


@pytest.mark.parametrize(
    "head",
    [
        ",7203.T,285A.T",
        "Unnamed: 0,7203,285A",
        "Ticker,7203.T,285A.T\nDate,,",
        "Dates,7203 JP Equity,285A JT Equity",
        ",7203 JT Equity,285A JT Equity\nDates,PX_LAST,PX_LAST",
    ],
)
def test_a_column_for_each_stock_is_read_however_its_dates_and_tickers_are_headed(head):
    reading = read(f"{head}\n2026-03-30,594.4,7\n", figure="close")
    assert [(row["code"], row["close"]) for row in rows(reading)] == [("7203", 594.4), ("285A", 7)]


@pytest.mark.parametrize(
    "text", [",7203,285A,\n \n2026-03-30,594.4,7,\n", "7203,Note,285A,Date\n594.4,ok,7,2026-03-30\n"]
)
def test_a_column_for_each_stock_is_read_among_other_columns(text):
    assert column(read(text, figure="close"), "close") == [594.4, 7]


def test_a_row_that_lacks_its_date_is_no_row_of_tickers():
    assert "required" in fault(read("date,code,close\n,7203,3100\n2026-03-30,7203,3050\n"))


def test_only_yfinances_close_with_no_adjusted_one_beside_it_is_said_to_be_adjusted_for_dividends():
    history = "Date,Close,Volume,Dividends,Stock Splits\n2026-03-30 00:00:00+09:00,594.123,8,0,0\n"
    assert "adjusted for dividends too" in warnings(read(history, "7203.T.csv"))
    assert "dividends" not in warnings(read(history.replace("Dividends", "Adj Close"), "7203.T.csv"))


def test_the_rows_that_store_nothing_of_their_own_are_counted():
    assert "nothing is stored for it. Rows: 1" in assumptions(read(f"{PRICES}2026-01-07,7203,-,-,-,-\n"))
    assert "another file has too, stored once: 1" in assumptions(read_all({"a.csv": SHARES, "b.csv": SHARES}))


@pytest.mark.parametrize("weight", ["% of fund", "純資産比率"])
def test_a_funds_weights_tell_its_holdings_from_listed_shares(weight):
    reading = read(f"Date,Ticker,Shares,{weight}\n2026-03-30,1111,500,60\n", index="nikkei225")
    assert (column(reading, "shares", Kind.BASKETS), rows(reading, Kind.SHARES)) == ([500], [])


def test_jpxs_english_names_give_each_row_its_designation():
    kinds = ("Securities Under Supervision (Examination)", "Securities to Be Delisted", "Securities on Special Alert")
    lines = (f"111{number},Alpha,{kind},2026/03/30\n" for number, kind in enumerate(kinds))
    reading = read("Code,Issue Name,Category,Designation Date\n" + "".join(lines))
    assert column(reading, "designation", Kind.DESIGNATIONS) == ["supervision", "delisting", "alert"]


def test_actions_go_by_the_names_in_companies_releases():
    reading = read(
        "code,action,date,ratio,new_code\n"
        "1111,Consolidation of shares,2026-03-30,10,\n2222,吸収合併,2026-03-30,0.5,1111\n"
    )
    found = [(row["action"], row["ratio"]) for row in rows(reading, Kind.ACTIONS)]
    assert found == [("split", Decimal("0.1")), ("merger", Decimal("0.5"))]


@pytest.mark.parametrize("headings", ["1111 甲銀行,285A 乙食品", "Alpha Bank (1111),乙食品（285A）"])
def test_a_stocks_column_may_have_its_name_beside_its_code(headings):
    found = rows(read(f"日付,{headings}\n2026/03/30,900,500\n", figure="close"))
    assert [(row["code"], row["close"]) for row in found] == [("1111", 900), ("285A", 500)]


def test_a_figure_beside_a_code_is_not_taken_for_the_stocks_name():
    assert asked(read("日付,1111 終値,2222 出来高\n2026/03/30,900,500\n", figure="close")) == ["table"]
