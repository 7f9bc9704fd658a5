from datetime import date
from decimal import Decimal

import pytest

from calculation.records import Action, ActionKind, Classification, Market, SecurityType
from reviews.market.reading import Kind
from tests.market.reading.support import PRICES, asked, assumptions, column, fault, read, read_all, rows, warnings

DAY = date(2026, 1, 5)


def test_a_row_has_the_fields_of_the_record_that_it_becomes():
    text = "Date,Code,Market,nikkei_industry,tse_sector,topix\n2026-01-05,1301,プライム,水産,50,Yes\n"
    (row,) = read(text).tables[0].rows
    assert Classification(**row.values) == Classification(
        DAY, "1301", market=Market.PRIME, nikkei_industry="Fishery", tse_sector="0050", topix=True
    )
    (row,) = read("code,action,date,ratio\n1301,Split,2026-01-05,0.2\n").tables[0].rows
    assert Action(**row.values) == Action("1301", ActionKind.SPLIT, DAY, Decimal("0.2"))


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("date,code,name\n2026-01-05,1301,Example", Kind.SECURITIES),
        ("date,code,name,shares\n2026-01-05,1301,Example,5", Kind.SHARES),
        ("日付,コード,銘柄名,市場,終値\n2026-01-05,1301,見本,プライム,5", Kind.PRICES),
        ("date,code,quote\n2026-01-05,1301,5", Kind.PRICES),
        ("code,designation,designated_on\n1301,整理銘柄,2026-01-05", Kind.DESIGNATIONS),
        ("code,record_date\n1301,2026-01-05", Kind.DIVIDENDS),
        ("index,date,code\nnikkei225,2026-01-05,1301", Kind.CONSTITUENTS),
        ("index,date,level\nex-financials,2026-01-05,1000", Kind.OPENINGS),
        ("index,date,code,change\nnikkei225,2026-01-05,1301,delete", Kind.HISTORY),
        ("index,date,level\nnikkei225,2026-01-05,1\nnikkei225,2026-01-06,2", Kind.LEVELS),
        ("date,kind\n2026-01-05,halt", Kind.CLOSURES),
    ],
)
def test_a_table_is_known_by_its_header(text, kind):
    assert [table.kind for table in read(text).tables] == [kind]


def test_a_fault_names_the_file_the_row_and_the_files_own_heading():
    reading = read("Daily prices\n\n日付,コード,終値\n2026-01-05,7203,1\n\n2026-01-06,7203,about 5\n", "a.csv")
    assert fault(reading) == "a.csv, row 6, column 終値: “about 5” is not a number."


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (PRICES.replace("3100", "2900"), "7203 on 2026-01-05: the high, 2900, is below the low, 3000"),
        (PRICES.replace("3050", "▲3050"), "negative"),
        (PRICES.replace("3050", "inf"), "not a number"),
        (PRICES.replace("3050", "3,050"), "7 cells, but the header has 6"),
        ("date,code,close,quote\n2026-01-05,7203,9,\n2026-01-06,7203,9,\n2026-01-07,7203,3,050,\n", "5 cells"),
        (PRICES.replace("2026-01-06", "2026-02-30"), "not a date"),
        (PRICES.replace("285A", "Toyota"), "not a securities code"),
        (PRICES.replace("285A", ""), "required"),
        (PRICES.replace("value", "Close"), "Two columns"),
        (PRICES + "2026-01-05,72030,3100,3000,3051,9000000\n", "7203 2026-01-05: 3051 here, but 3050 in row 2"),
        (PRICES + "\ndate,code,shares\n", "second table"),
        ("code,action,date\n7203,split,2026-01-05\n", "needs a value for ratio"),
        ("code,action,date,ratio\n7203,split,2026-01-05,0\n", "more than zero"),
        ("code,action,date,ratio,new_code\n7203,merger,2026-01-05,1,7203\n", "succeed itself"),
        ("code,designation,designated_on,lifted_on\n7203,alert,2026-01-05,2026-01-04\n", "is before"),
        ("date,code,shares\n2026-01-05,7203,5\n2026-01-05,7203,6\n", "Two different rows"),
        ("date,code,tse_sector\n2026-01-05,7203,Bnaks\n", "33 TSE sectors"),
        ("index,date,level\ntopix,2026-01-05,1\n", "nikkei225, bank-top10"),
    ],
    ids=lambda value: "" if "\n" in value else value,
)
def test_a_contradiction_is_refused(text, cause):
    assert cause in fault(read(text))


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        (PRICES.replace("3050", "305000"), "outside the day's low and high"),
        (PRICES.replace("3050", "3050.333"), "looks adjusted"),
        (PRICES.replace("3050", "0"), "zero beside other prices"),
        (PRICES.replace("value", "vlaue"), "not read: vlaue"),
        (PRICES.replace(",9000000", ""), "fewer cells"),
        (PRICES.replace("9000000", "9.00E+06"), "may have rounded"),
        (PRICES.replace("\n2026-01-06", "\nSecond week\n2026-01-06"), "row 3: Left out as a note"),
        ("date,code,close,volume,value\n2026-01-05,7203,1500,1000000,3000000000\n", "far from volume times price"),
        ("date,code,nikkei_industry\n2026-01-05,7203,Robots\n", "7203: “Robots” is not one of Nikkei's"),
        ("date,code,nikkei_sector\n2026-01-05,7203,Information\n", "counts as a new one"),
        ("date,code,shares,free_float\n2026-01-05,7203,5,#N/A\n", "“#N/A” are read as empty"),
        ("index,date,code,weight\nnikkei225,2026-01-05,7203,40%\n", "add up to 40.00%"),
        ("date,code,free_float (%)\n2026-01-05,7203,0.85\n", "may be fractions already"),
        ("date,code,close\n", "no rows"),
    ],
    ids=lambda value: "" if "\n" in value else value,
)
def test_what_is_only_suspicious_loads_with_a_warning(text, doubt):
    reading = read(text)
    assert reading.is_ready
    assert doubt in warnings(reading)


def test_a_clean_file_draws_no_remark():
    reading = read(PRICES)
    assert (reading.warnings, reading.questions, assumptions(reading)) == ([], [], "")


@pytest.mark.parametrize("mark", ["-", "#VALUE!", "null", "0", "－", "", "出来ず", "#N/A Field Not Applicable"])
def test_no_trade_is_never_a_price_of_zero(mark):
    assert rows(read(f"date,code,high,low,close,value\n2026-01-05,7203,{mark},{mark},{mark},0\n")) == [
        {"date": DAY, "code": "7203"}
    ]


def test_totals_notes_and_repeated_headers_are_left_out():
    header, first, second = PRICES.splitlines()
    text = "\n".join([header, first, header, second, "合計,,,,,9070000", "Source: an example, 2026", "2 rows"])
    assert rows(read(text)) == rows(read(PRICES))


def test_a_company_whose_name_looks_like_a_note_is_not_left_out():
    assert "not a date" in fault(read("name,date,code\nTotal Example,soon,7203\n"))


def test_a_unit_in_the_heading_or_the_title_is_applied_exactly():
    assert column(read("date,code,value (百万円)\n2026-01-05,7203,1.1\n"), "value") == [1_100_000]
    reading = read("（単位：千株）\ndate,code,shares,free_float (%)\n2026-01-05,7203,1.5,85\n")
    assert rows(reading, Kind.SHARES) == [{"date": DAY, "code": "7203", "shares": 1500, "free_float": Decimal("0.85")}]


@pytest.mark.parametrize(
    "head",
    [
        "日付,コード,終値,売買代金\n,,(円),(百万円)",
        "日付,コード,終値,売買代金\nDate,Code,Close,Trading Value (JPY mn)",
        '"日付\nDate","コード\nCode","終値\nClose","売買代金(百万円)\nTrading Value"',
        "単位：時価総額 億円、売買代金 百万円\n日付,コード,終値,売買代金",
        "Daily trading (millions of yen)\ndate,code,close,value",
    ],
)
def test_a_unit_is_found_in_a_second_header_row_or_in_a_titles_clause(head):
    reading = read(f"{head}\n2026-01-05,7203,3000,1.5\n")
    assert rows(reading) == [{"date": DAY, "code": "7203", "close": 3000, "value": 1_500_000}]
    assert not reading.warnings


@pytest.mark.parametrize("title", ["売買代金100億円以上", "時価総額（百万円）順", "Value over 5 million yen"])
def test_an_amount_or_another_columns_unit_in_a_title_is_not_applied(title):
    assert column(read(f"{title}\n日付,コード,売買代金\n2026-01-05,7203,5\n"), "value") == [5]


def test_a_unit_that_only_a_footer_gives_is_refused_rather_than_ignored():
    text = "日付,コード,売買代金\n2026-01-05,7203,1.5\n※売買代金は百万円単位\n"
    assert "may give this column's unit" in fault(read(text))
    assert column(read(text.replace("売買代金\n", "売買代金(百万円)\n")), "value") == [1_500_000]


def test_a_table_made_from_jpxs_list_may_keep_its_words_and_hold_share_counts():
    text = (
        "date,code,market,tse_sector,shares,memo\n2026-01-05,1301,プライム（内国株式）,銀行,5,\n"
        "2026-01-05,1302,Prime Market (Foreign),情報・通信,,\n2026-01-05,1305,ETF・ETN,-,,\n"
    )
    reading = read(text)
    assert [(row["market"], row.get("type"), row.get("tse_sector")) for row in rows(reading, Kind.SECURITIES)] == [
        ("prime", None, "7050"),
        ("prime", "foreign", "5250"),
        ("other", "etf", None),
    ]
    assert rows(reading, Kind.SHARES) == [{"date": DAY, "code": "1301", "shares": 5}]


def test_day_and_month_are_deduced_or_asked_for():
    text = "date,code,close\n02/03/2026,7203,5\n"
    assert asked(read(text)) == ["date_order"]
    assert column(read(text, date_order="mdy"), "date") == [date(2026, 2, 3)]
    assert column(read(text + "13/03/2026,7203,5\n"), "date") == [date(2026, 3, 2), date(2026, 3, 13)]
    assert not read(text + "13/03/2026,7203,5\n03/16/2026,7203,5\n", date_order="dmy").is_ready


def test_a_decimal_comma_is_deduced_or_asked_for():
    text = "date;code;close\n2026-01-05;7203;1.234\n"
    assert asked(read(text)) == ["decimal"]
    assert column(read(text, decimal="comma"), "close") == [1234]
    assert column(read(text + "2026-01-06;7203;1.234,5\n"), "close") == [1234, 1234.5]
    assert asked(read('date,code,close\n2026-01-05,7203,"1,234"\n2026-01-06,7203,"1,23"\n')) == ["decimal"]


def test_a_class_share_is_neither_common_nor_merged_into_its_common_stock():
    reading = read("date,code,market\n2026-01-05,25930,prime\n2026-01-05,25935,prime\n")
    assert [(row["code"], row.get("type")) for row in rows(reading, Kind.SECURITIES)] == [
        ("2593", None),
        ("25935", SecurityType.PREFERRED),
    ]


def test_rows_that_repeat_or_complete_each_other_become_one():
    reading = read("date,code,shares,free_float\n2026-01-05,7203,5,\n2026-01-05,7203,5,0.5\n")
    assert rows(reading, Kind.SHARES) == [{"date": DAY, "code": "7203", "shares": 5, "free_float": Decimal("0.5")}]


def test_files_may_overlap_but_not_disagree():
    closes = "date,code,close\n2026-01-05,7203,3050\n"
    assert rows(read_all({"a.csv": closes, "b.csv": PRICES, "c.csv": PRICES})) == rows(read(PRICES))
    assert "row 2 of b.csv" in fault(read_all({"a.csv": closes.replace("3050", "3051"), "b.csv": PRICES}))
    listing = "date,code,name,market\n2026-01-05,7203,{},{}\n"
    assert read_all({"a.csv": listing.format("A", "prime"), "b.csv": listing.format("B", "prime")}).is_ready
    assert not read_all({"a.csv": listing.format("A", "prime"), "b.csv": listing.format("A", "growth")}).is_ready


def test_a_file_full_of_faults_is_given_up_early():
    reading = read("date,code,close\n" + "2026-01-05,7203,x\n" * 5000)
    assert len(reading.faults) < 25
    assert "stopped after 50 faults" in " ".join(map(str, reading.faults))
