"""Small made-up files, each after a bug report or a real file that was once misread or refused."""

from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest
from django.core.management import CommandError, call_command

from reviews.market.known import load_facts
from reviews.market.loading import import_tables
from reviews.market.models import BasketHolding, Import, PublishedLevel, SuggestedSplit
from tests.market.helpers import delivery, doubts, warning_texts

FOLDERS = Path(__file__).with_name("awkward")
MARCH_2, MARCH_3, MARCH_30, JUNE_30 = date(2026, 3, 2), date(2026, 3, 3), date(2026, 3, 30), date(2026, 6, 30)


@pytest.fixture(autouse=True)
def two_stocks(db):
    import_tables(securities="date,code,name,market\n2020-01-06,4110,Alpha,prime\n2020-01-06,4220,Beta,prime\n")


def load(path, *flags):
    call_command("import", str(FOLDERS / path), *flags)


def asks(path, flag):
    """The file draws a question that this flag answers, and nothing is stored."""
    imports = Import.objects.count()
    with pytest.raises(CommandError, match=f"Answer with {flag}"):
        load(path)
    assert Import.objects.count() == imports


def closes(code):
    return [load_facts().prices.latest(code, day) for day in (MARCH_2, MARCH_3)]


def actions():
    return sorted((action.code, action.action, action.date, action.ratio) for action in load_facts().actions)


def test_shares_in_millions_draw_a_standing_warning_on_each_stock():
    load("shares-in-millions/shares.csv")
    load("shares-in-millions/counts.csv")
    assert doubts() == [("implausible_shares", "4110"), ("implausible_shares", "4220")]


def test_a_close_on_no_volume_in_a_long_table_is_warned_of():
    load("zero-volume-close-in-long-table")
    assert "no volume, so it may not be a traded price. Rows: 2, first 4220" in warning_texts()
    assert "first 4110" not in warning_texts()


@pytest.mark.parametrize("order", [1, -1])
def test_the_total_return_is_kept_beside_the_price_level(order):
    for path in sorted((FOLDERS / "total-return-as-price-level").iterdir())[::order]:
        load(path, "--index=nikkei225")
    row = PublishedLevel.objects.known_at().get(date=MARCH_2)
    assert list(map(str, (row.level, row.total_return, row.net_total_return))) == ["40000.10", "70000.30", "63000.40"]
    assert doubts() == []


def test_an_inverted_ratio_is_named_as_the_one_on_file():
    load("inverted-ratio-message")
    assert "The split on file, 0.5, does not fit; the prices fit 2 for 1." in warning_texts()
    assert doubts() == [("implausible_terms", "4110")]


def test_each_of_many_doubtful_files_keeps_its_warning():
    codes = [str(code) for code in range(4100, 4123)]
    import_tables(securities=[{"date": "2020-01-06", "code": code, "market": "prime"} for code in codes])
    _, report = delivery(**dict.fromkeys(codes, "Date,Close,Volume,Turnover\n2026-03-02,905.317,1000,905317\n")).store()
    assert doubts() == [("file", code) for code in codes]
    assert [(group.count, len(group.examples)) for group in report.warnings] == [(23, 20)]


def test_a_list_that_lacks_whole_markets_delists_nobody():
    load("partial-list-as-complete/all.csv")
    load("partial-list-as-complete/prime.csv", "--confirm-absent")
    assert [load_facts().profile(code, JUNE_30).market for code in ("4330", "4550")] == ["standard", "growth"]
    assert doubts() == []


def test_a_record_date_is_not_taken_for_the_ex_date():
    load("record-date-as-ex-date/both.csv")
    asks("record-date-as-ex-date/splits.csv", "--dates-are")
    load("record-date-as-ex-date/splits.csv", "--dates-are=record")
    assert actions() == [("4110", "split", MARCH_30, 2), ("4220", "split", MARCH_30, 3)]


def test_delistings_are_not_taken_for_listed_issues():
    asks("delistings-as-listed", "--table")
    load("delistings-as-listed", "--table=delistings", "--column=date=date")
    assert actions() == [("4110", "delisting", MARCH_30, None), ("4330", "delisting", date(2021, 6, 1), None)]


def test_jasdaqs_standard_section_is_not_the_standard_market():
    load("delistings-as-listed", "--table=securities")
    assert load_facts().profile("4330", MARCH_2).market == "other"


@pytest.mark.parametrize("name", ["holdings.csv", "holdings_no_cash.csv"])
def test_a_funds_holdings_are_a_basket_and_leave_the_listed_shares(name):
    load("etf-holdings-as-listed-shares/shares.csv")
    load(f"etf-holdings-as-listed-shares/{name}", "--index=nikkei225")
    basket = BasketHolding.objects.order_by("code").values_list("date", "code", "shares", "price")
    assert list(basket) == [(MARCH_2, "4110", 10_000, 900), (MARCH_2, "4220", 12_000, 500)]
    assert load_facts().share_count("4110", JUNE_30) == 1_200_000_000


def test_of_a_figure_before_and_after_a_change_the_user_picks_one():
    path = "before-and-after-columns/ffw_20260430.csv"
    asks(path, "--table")
    load(path, "--table=shares", "--column=date=-", "--column=free_float=浮動株比率 変更後")
    assert [(row.date, row.free_float) for row in load_facts().shares] == [(date(2026, 4, 30), Decimal("0.55"))]


def test_a_company_that_becomes_wholly_owned_may_have_a_successor():
    load("delisting-wholly-owned-subsidiary")
    assert doubts() == [("file", "4110")]
    assert "If another company takes its place" in warning_texts()


@pytest.mark.parametrize(
    "flags", [[], ["--column=designation=区分"], ["--table=designations", "--column=designation=区分"]]
)
def test_each_row_keeps_its_own_kind_of_designation(flags):
    load("designation-kind-column-ignored", *flags)
    kinds = sorted((row.code, row.designation) for row in load_facts().designations)
    assert kinds == [("4110", "supervision"), ("4220", "delisting")]


def test_one_kind_of_designation_for_a_list_of_several_is_refused():
    with pytest.raises(CommandError, match="alert was given for “Designation”, but the file says delisting"):
        load("designation-kind-column-ignored", "--designation=alert")


@pytest.mark.parametrize("name", ["pandas.csv", "bloomberg.csv"])
def test_a_wide_table_is_read(name):
    load(f"wide-table-refused/{name}", "--figure=close")
    assert closes("4110") == [(MARCH_2, 900), (MARCH_3, 905)]


def test_a_reverse_split_is_read_under_its_own_name():
    load("reverse-split-words")
    assert actions() == [("4110", "split", MARCH_30, Decimal("0.1")), ("4220", "split", MARCH_30, Decimal("0.2"))]


def test_a_code_that_runs_into_a_date_is_found_in_a_files_name():
    load("sbi-file-name")
    assert (closes("4110")[1], closes("4220")[1]) == ((MARCH_3, 905), (MARCH_3, 505))


def test_a_corrected_statement_keeps_its_first_date():
    load("jquants-corrected-statement")
    assert [row.announced_on for row in load_facts().dividends] == [date(2026, 5, 14)]


def test_a_forecast_is_revised_by_a_later_months_file():
    load("jquants-revised-forecast")
    assert [row.estimate for row in load_facts().dividends] == [30]


def test_a_dividend_is_deleted_by_a_later_import():
    load("jquants-deleted-dividend/first.csv")
    assert len(load_facts().dividends) == 1
    load("jquants-deleted-dividend/second.csv")
    assert load_facts().dividends == ()


def test_a_notice_that_moves_the_record_date_leaves_one_dividend():
    load("jquants-moved-record-date")
    assert [row.ex_date for row in load_facts().dividends] == [date(2026, 4, 28)]


def test_a_count_at_the_years_end_that_undoes_a_split_is_warned_of():
    load("jquants-count-before-split")
    assert doubts() == [("restated_shares", "4110")]
    assert "1,000,000 shares on 2026-03-31 seems to be from before its split" in warning_texts()


def test_jquants_newer_columns_tell_a_rights_issue_and_a_foreign_stock(capsys):
    load("jquants-newer-columns")
    assert not SuggestedSplit.objects.exists()
    assert "enter the rights issue" in warning_texts()
    assert [load_facts().profile(code, MARCH_30).type for code in ("4110", "4220")] == ["common", "foreign"]
    load("jquants-newer-columns/empty.json")
    assert "Nothing was new." in capsys.readouterr().out
