from datetime import date
from decimal import Decimal

from calculation.calendar import Calendar
from calculation.levels.positions import at_close
from calculation.rounding import round_half_up
from reviews.market.reading import EVERY_FILE, Kind, Snapshot, Source, read_sources
from tests.market.reading.support import asked, column, fault, rows, warnings
from tests.support.cases import SHARED, case_situation, needs_shared

pytestmark = needs_shared


def read(name, **answers):
    return read_sources([Source(name, SHARED / "files" / name)], {EVERY_FILE: answers})


def by(key, reading, kind):
    return {row[key]: row for row in rows(reading, kind)}


def test_jpxs_lists_tell_class_shares_and_topix_members_and_show_who_has_left():
    later = read("data_j_20260228.xls")
    stocks = by("code", later, Kind.SECURITIES)
    assert (stocks["25935"]["type"], stocks["2593"]["type"]) == ("preferred", "common")
    assert (stocks["6594"]["market"], stocks["6594"]["topix"]) == ("prime", False)
    assert (stocks["1301"]["tse_sector"], stocks["130A"]["market"]) == ("0050", "growth")
    assert later.tables[0].snapshot == Snapshot("listing", date(2026, 2, 28))
    earlier = by("code", read("data_j_20220729.xls"), Kind.SECURITIES)
    assert "6502" in earlier.keys() - stocks.keys()
    assert all(row["name_ja"] == row["name_ja"].strip() for row in earlier.values())


def test_jpxs_xlsx_list_has_79_banks_of_which_69_are_in_topix():
    banks = [row for row in rows(read("data_j_20260531.xlsx"), Kind.SECURITIES) if row.get("tse_sector") == "7050"]
    assert (len(banks), sum(row["topix"] for row in banks)) == (79, 69)


def test_the_damaged_workbook_is_refused_as_damaged():
    assert "damaged" in fault(read("data_j_damaged.xls"))


def test_the_english_list_gives_securities_and_share_counts():
    reading = read("stock_list_20211230.csv")
    assert len(by("code", reading, Kind.SECURITIES)) == 4417
    assert by("code", reading, Kind.SHARES)["1301"]["shares"] == 10_928_283


def test_the_topix_weights_give_every_member_with_its_sector():
    reading = read("topixweight_j_20260430.csv")
    assert sum(row["topix"] and "tse_sector" in row for row in rows(reading, Kind.SECURITIES)) == 1650
    assert reading.tables[0].snapshot == Snapshot("topix", date(2026, 4, 30))


def test_nikkeis_factors_give_the_225_once_the_caps_are_known():
    name = "nikkei_225_price_adjustment_factor_jp.csv"
    assert asked(read(name)) == ["capping_ratios"]
    reading = read(name, capping_ratios="9983=0.8")
    holdings = by("code", reading, Kind.CONSTITUENTS)
    assert len(holdings) == 225
    assert (holdings["9983"]["factor"], holdings["9983"]["capping_ratio"]) == (3, Decimal("0.8"))
    assert holdings["9984"]["factor"] == 24
    assert len(set(column(reading, "nikkei_sector", Kind.SECURITIES))) == 6
    assert all(column(reading, "nikkei_industry", Kind.SECURITIES))
    assert not reading.warnings


def test_nikkeis_weights_and_levels_are_read_for_reconciliation():
    weights = by("code", read("nikkei_stock_average_weight_en.csv"), Kind.WEIGHTS)
    assert len(weights) == 225
    assert abs(sum(row["weight"] for row in weights.values()) - 1) < Decimal("0.0001")
    levels = by("date", read("nikkei_stock_average_daily_jp.csv"), Kind.LEVELS)
    assert (levels[date(2021, 1, 4)]["index"], levels[date(2021, 1, 4)]["level"]) == ("nikkei225", Decimal("27258.38"))


def test_the_real_case_reproduces_nikkeis_weights_to_four_places():
    published = by("code", read("nikkei_stock_average_weight_en.csv"), Kind.WEIGHTS)
    holdings = at_close(*case_situation("real-nikkei225"), date(2025, 7, 31))
    assert {each.code: round_half_up(each.weight * 100, Decimal("0.0001")) for each in holdings} == {
        code: row["weight"] * 100 for code, row in published.items()
    }


def test_the_cabinet_offices_holidays_agree_with_the_calendar():
    holidays = set(column(read("syukujitsu.csv"), "date", Kind.CLOSURES))
    for ordinal in range(date(2010, 1, 1).toordinal(), date(2028, 1, 1).toordinal()):
        day = date.fromordinal(ordinal)
        is_open = day.weekday() < 5 and day not in holidays and (1, 3) < (day.month, day.day) < (12, 31)
        assert Calendar().is_business_day(day) == is_open


def test_one_stocks_file_takes_its_code_from_its_name_and_has_no_trade_on_the_halt():
    days = by("date", read("8304.csv"), Kind.PRICES)
    assert days[date(2020, 10, 1)] == {"date": date(2020, 10, 1), "code": "8304"}
    assert sum("close" in row for row in days.values()) == 2574


def test_yfinance_loads_its_close_with_a_warning_about_adjustment_and_value():
    reading = read("8306.T.csv")
    days = by("date", reading, Kind.PRICES)
    assert (days[date(2013, 1, 4)]["close"], days[date(2014, 7, 22)]["close"]) == (484, 594.4)
    assert "adjusted" in warnings(reading)
    assert "no trading value" in warnings(reading)


def test_one_days_file_takes_its_date_from_its_name_and_its_unit_from_its_heading():
    row = by("code", read("tse_daily_2026-02-27.csv"), Kind.PRICES)["1301"]
    assert (row["date"], row["close"], row["value"]) == (date(2026, 2, 27), 5440, 231_200_000)


def test_the_basket_has_15_holdings_and_no_futures():
    holdings = rows(read("pcf_315A_20260824.csv"), Kind.BASKETS)
    assert [(row["index"], row["fund"], row["date"]) for row in holdings] == [
        ("banks-high-dividend", "315A", date(2026, 8, 24))
    ] * 15


def test_the_list_of_designations_loads_once_its_kind_is_given():
    (question,) = read("to_be_delisted_2026.csv").open_questions
    assert (question.key, question.suggestion) == ("designation", "delisting")
    assert (
        column(read("to_be_delisted_2026.csv", designation="delisting"), "designation", Kind.DESIGNATIONS)
        == ["delisting"] * 99
    )
