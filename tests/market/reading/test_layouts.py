import json
from datetime import date
from decimal import Decimal

import pytest

from reviews.market.reading import Kind, Snapshot
from reviews.market.reading.layouts.jquants import split_ratio
from tests.market.reading.support import asked, assumptions, column, fault, read, rows, warnings

DAY = date(2026, 3, 30)
LISTING = (
    "Effective Date,Local Code,Name (English),Section/Products,33 Sector(Code),Size (New Index Series)\n"
    "20260330,1111,Alpha,Prime Market (Domestic),50,TOPIX Small 1\n"
    "20260330,2222,Beta,Standard Market(Foreign),7050,-\n"
    "20260330,3333,Gamma,JASDAQ(Growth/Domestic),7050,-\n"
    "20260330,4444,Delta,ETFs/ ETNs,-,-\n"
)
FACTORS = (
    "対象日付,コード,銘柄名,株価換算係数,業種,セクター\n"
    "2026/03/30,1111,見本,2.4,小売業,消費\n"
    "2026/03/30,2222,例,0.4,銀行,金融\n"
)


def test_jpxs_english_list_is_a_complete_snapshot():
    reading = read(LISTING)
    assert [(row["market"], row["type"], row["topix"]) for row in rows(reading, Kind.SECURITIES)] == [
        ("prime", "common", True),
        ("standard", "foreign", False),
        ("other", "common", False),
        ("other", "etf", False),
    ]
    assert reading.tables[0].snapshot == Snapshot("listing", DAY)


def test_a_list_that_dates_each_stock_by_its_last_change_is_no_series_of_lists():
    reading = read(LISTING.replace("20260330,3333", "20250106,3333").replace("20260330,4444", "20250106,4444"))
    assert ([table.snapshot for table in reading.tables], reading.warnings) == ([None], [])
    series = read(LISTING + LISTING.partition("\n")[2].replace("20260330", "20260331"))
    assert [table.snapshot.date.day for table in series.tables] == [30, 31]


def test_a_list_can_be_loaded_as_holding_from_another_date():
    reading = read(LISTING, date="2026-01-05")
    assert reading.tables[0].snapshot.date == date(2026, 1, 5)
    assert "dated 2026-03-30, and is loaded as holding from 2026-01-05" in assumptions(reading)


def test_a_list_without_any_size_group_does_not_empty_topix():
    reading = read(LISTING.replace("TOPIX Small 1", ""))
    assert column(reading, "topix", Kind.SECURITIES) == [None] * 4
    assert "left as it was" in warnings(reading)


def test_jpxs_list_of_designations_needs_its_kind():
    text = "指定年月日,銘柄名,コード,市場区分\n2026/03/30,見本,1111,プライム\n"
    assert asked(read(text)) == ["designation"]
    assert rows(read(text, designation="特別注意銘柄"), Kind.DESIGNATIONS) == [
        {"code": "1111", "designation": "alert", "designated_on": DAY}
    ]


def test_jpxs_delistings_become_actions_and_a_restructuring_is_pointed_out():
    reading = read("上場廃止日,銘柄名,コード,市場区分,上場廃止理由\n2026/03/30,見本,1111,プライム,株式移転\n")
    assert rows(reading, Kind.ACTIONS) == [{"code": "1111", "action": "delisting", "date": DAY}]
    assert [warning.code for warning in reading.warnings] == ["1111"]


@pytest.mark.parametrize(
    ("answer", "factors"),
    [("none", ["2.4", "0.4"]), ("1111 = 0.8", ["3.0", "0.4"]), ("1111=80%, 2222=0.5x0.9", ["3.0", "0.5"])],
)
def test_nikkeis_capped_factors_are_undone_by_the_capping_ratios(answer, factors):
    assert list(map(str, column(read(FACTORS, capping_ratios=answer), "factor", Kind.CONSTITUENTS))) == factors


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        ("2222=0.9", "2222=0.5x0.9"),
        ("1111=4x0.8", "does not give"),
        ("9999=0.8", "not in the file"),
        ("0.8", "such as"),
    ],
)
def test_a_capping_ratio_that_does_not_fit_is_refused(answer, cause):
    assert cause in fault(read(FACTORS, capping_ratios=answer))


def test_nikkeis_factor_file_can_give_only_its_classifications():
    assert [table.kind for table in read(FACTORS, use="classifications").tables] == [Kind.SECURITIES]


def test_published_levels_ask_for_their_index_unless_the_name_gives_it():
    text = "Date of Data,Close,Open,High,Low\n2026/03/30,50000.25,1,1,1\n"
    assert asked(read(text)) == ["index"]
    assert rows(read(text, "nikkei_bank_stock_top_10_index_daily_en.csv"), Kind.LEVELS) == [
        {"index": "bank-top10", "date": DAY, "level": Decimal("50000.25")}
    ]


def test_nikkeis_monthly_levels_are_not_taken_for_daily_ones():
    text = "データ日付,終値\n2026/02/01,50000\n2026/03/01,51000\n"
    assert "monthly levels" in fault(read(text, index="nikkei225"))


def test_a_list_of_designations_with_delisting_dates_gives_both():
    text = "指定年月日,銘柄名,コード,市場区分,上場廃止日,上場廃止理由\n2026/02/27,見本,1111,プライム,2026/03/30,MBO\n"
    reading = read(text, designation="delisting")
    assert column(reading, "designated_on", Kind.DESIGNATIONS) == [date(2026, 2, 27)]
    assert rows(reading, Kind.ACTIONS) == [{"code": "1111", "action": "delisting", "date": DAY}]


@pytest.mark.parametrize("heading", ["Shares Amount", "Shares"])
def test_a_basket_keeps_only_its_stocks(heading):
    text = (
        "ETF Code,ETF Name,Shares Outstanding,Fund Date\n9999,Example Nikkei 225 ETF,5,20260330\n\n"
        f"Code,Name,ISIN,{heading},Stock Price\n1111,ALPHA,JP1,100,5\nNKM6,FUTURES,,-3,50000\nCASH,CASH,,10,1\n"
    )
    assert rows(read(text), Kind.BASKETS) == [
        {"index": "nikkei225", "date": DAY, "fund": "9999", "code": "1111", "name": "ALPHA", "shares": 100, "price": 5}
    ]


def test_a_vendors_carried_price_is_no_trade_and_is_dropped_on_a_holiday():
    text = "Date,High,Low,Close,Volume\n2026-03-20,5,5,5,0\n2026-03-30,5,5,5,0\n"
    assert rows(read(text, "1111.csv")) == [{"date": DAY, "code": "1111"}]


def as_json(text):
    header, *lines = (line.split(",") for line in text.splitlines())
    return json.dumps({"data": [dict(zip(header, line, strict=True)) for line in lines]})


either_format = pytest.mark.parametrize("written", [str, as_json])


@either_format
@pytest.mark.parametrize(
    "header",
    [
        "Date,Code,CompanyName,CompanyNameEnglish,Sector33Code,ScaleCategory,MarketCode",
        "Date,Code,CoName,CoNameEn,S33,ScaleCat,Mkt",
    ],
)
def test_jquants_listed_issues(written, header):
    reading = read(
        written(
            f"{header}\n2026-03-30,111A0,見本,Example,7200,TOPIX Large70,0111\n2026-03-30,22220,例,Fund,9999,-,0109\n"
        )
    )
    first, second = rows(reading, Kind.SECURITIES)
    assert first == {
        "date": DAY,
        "code": "111A",
        "name": "Example",
        "name_ja": "見本",
        "market": "prime",
        "type": "common",
        "tse_sector": "7200",
        "topix": True,
    }
    assert (second["market"], second["type"]) == ("other", "other")


@either_format
@pytest.mark.parametrize(
    "header",
    [
        "Date,Code,Open,High,Low,Close,Volume,TurnoverValue,AdjustmentFactor,AdjustmentClose",
        "Date,Code,O,H,L,C,Vo,Va,AdjFactor,AdjC",
    ],
)
def test_jquants_prices_are_the_unadjusted_ones_and_propose_their_splits(written, header):
    reading = read(written(f"{header}\n2026-03-27,11110,20,20,20,20,1,20,1.0,10\n2026-03-30,11110,,,,,,,0.5,\n"))
    assert column(reading, "close") == [20, None]
    assert rows(reading, Kind.PROPOSED_SPLITS) == [{"code": "1111", "date": DAY, "ratio": 2}]


@pytest.mark.parametrize(
    ("factor", "ratio"), [(0.333333, "3"), (1 / 3, "3"), (0.909091, "1.1"), (5.0, "0.2"), (0.8, "1.25"), (0.005, "200")]
)
def test_an_adjustment_factor_gives_the_ratio_that_was_meant(factor, ratio):
    assert str(split_ratio(factor)) == ratio


@either_format
@pytest.mark.parametrize(
    "header",
    [
        "AnnouncementDate,Code,StatusCode,ForecastResultCode,GrossDividendRate,RecordDate,ExDate",
        "PubDate,Code,StatCode,FRCode,DivRate,RecDate,ExDate",
    ],
)
def test_jquants_dividend_notices_fold_into_an_estimate_and_an_actual(written, header):
    notices = [
        "2026-05-12,11110,1,1,35",
        "2025-11-05,11110,1,2,25",
        "2026-02-03,11110,2,2,30",
        "2026-04-20,11110,2,2,33",
        "2026-02-03,22220,1,2,9",
        "2026-02-04,22220,3,2,-",
    ]
    reading = read(written("\n".join([header, *(f"{notice},2026-03-31,2026-03-30" for notice in notices)])))
    (row,) = rows(reading, Kind.DIVIDENDS)
    assert (row["estimate"], row["actual"], row["announced_on"], row["ex_date"]) == (30, 35, date(2026, 5, 12), DAY)


@either_format
@pytest.mark.parametrize(
    "header",
    [
        "DisclosedDate,LocalCode,CurrentFiscalYearEndDate,ResultTotalDividendPaidAnnual,"
        "NumberOfIssuedAndOutstandingSharesAtTheEndOfFiscalYearIncludingTreasuryStock",
        "DiscDate,Code,CurFYEn,DivTotalAnn,ShOutFY",
    ],
)
def test_jquants_statements_give_totals_and_share_counts_as_last_corrected(written, header):
    lines = [
        "2026-05-20,11110,2026-03-31,7100,900",
        "2026-05-12,11110,2026-03-31,7000,900",
        "2026-08-03,11110,2027-03-31,,950",
    ]
    reading = read(written("\n".join([header, *lines])))
    assert [(row["record_date"], row["total"]) for row in rows(reading, Kind.DIVIDENDS)] == [(date(2026, 3, 31), 7100)]
    assert [(row["date"], row["shares"]) for row in rows(reading, Kind.SHARES)] == [
        (date(2026, 3, 31), 900),
        (date(2026, 8, 3), 950),
    ]


def test_one_page_of_a_longer_download_draws_a_warning():
    page = {"daily_quotes": [{"Date": "2026-03-30", "Code": "11110", "Close": 5}], "pagination_key": "next"}
    assert "one page" in warnings(read(json.dumps(page, indent=2)))
