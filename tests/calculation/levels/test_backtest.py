from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from calculation.calendar import Calendar
from calculation.facts import Facts
from calculation.holdings import Membership
from calculation.levels.backtest import backtest
from calculation.levels.inception import launched
from calculation.levels.pro_forma import pro_forma
from calculation.levels.sheet import by_sector, sheet
from calculation.messages import Refusal
from calculation.records import Classification, Dividend, Market
from tests.support.cases import SHARED, case_situation, needs_shared, rows_of

from .made_up import EX_FINANCIALS, HIGH_DIVIDEND, NIKKEI, TOP10, action, change, daily, march, shares, situation

BANKS = [str(code) for code in range(8001, 8017)]


def market(start, last, sector="7050", **facts):
    """Sixteen companies of a similar size, whose prices rise a tenth on the last day."""
    days = len(Calendar().business_days(start, last))
    since = date(1990, 1, 4)
    listed = {"market": Market.PRIME, "nikkei_industry": "Banking", "tse_sector": sector, "topix": True}
    return Facts(
        tuple(Classification(since, code, **listed) for code in BANKS),
        tuple(shares(code, 10**8 + int(code), since) for code in BANKS),
        dividends=tuple(Dividend(code, date(2024, 3, 31), total=Decimal(code) * 10**6) for code in BANKS),
        prices=daily({code: [1000] * (days - 1) + [1100] for code in BANKS}, start),
        **facts,
    )


@pytest.mark.parametrize(
    ("index", "facts", "inception", "levels", "size"),
    [
        (TOP10, (date(2010, 10, 29), date(2010, 12, 1)), date(2010, 11, 30), [10_000, 11_000], 10),
        (HIGH_DIVIDEND, (date(2024, 6, 28), date(2024, 12, 16)), date(2024, 12, 13), [1000, 1100], 15),
        (EX_FINANCIALS, (date(1993, 7, 5), date(1993, 7, 6), "3650"), date(1993, 7, 5), [1000, 1100], 16),
    ],
)
def test_without_an_opening_a_back_test_starts_at_the_inception(index, facts, inception, levels, size):
    run = backtest(index, index.situation(market(*facts), Membership()))
    closes = run.closes()
    assert (closes[0].date, len(run.start.holdings(inception))) == (inception, size)
    assert [each.reading.level for each in closes] == [each.reading.total_return for each in closes] == levels


def test_a_bank_delisted_between_the_initial_selection_and_the_inception_is_left_out():
    facts = market(
        date(2024, 6, 28), date(2024, 12, 16), actions=(action("8016", "delisting", date(2024, 9, 2), ref="a"),)
    )
    held = backtest(HIGH_DIVIDEND, HIGH_DIVIDEND.situation(facts, Membership())).start.holdings(date(2024, 12, 13))
    assert (len(held), "8016" in held) == (14, False)


def test_an_index_never_taken_over_opens_when_its_first_selection_takes_effect():
    decided = TOP10.situation(Facts(), Membership(changes=(change(march(3), "8001", "add"),)))
    assert launched(TOP10, decided).membership.opening.date == march(3)


def test_the_225_needs_an_opening():
    made = situation(NIKKEI, {"1111": 1}, {"1111": [100]})
    with pytest.raises(Refusal, match="has no opening"):
        backtest(NIKKEI, replace(made, membership=Membership()))
    with pytest.raises(Refusal, match="cannot start before its opening"):
        backtest(NIKKEI, made, date(2026, 2, 2))


def test_it_keeps_the_official_changes_up_to_its_first_day_and_drops_the_later_ones():
    changes = [change(march(3), "1111", "factor", 2), change(march(5), "1111", "factor", 4)]
    run = backtest(NIKKEI, situation(NIKKEI, {"1111": 1}, {"1111": [100] * 5}, changes=changes), march(4))
    assert [(each.date.day, each.reading.divisor) for each in run.closes()] == [(4, 2), (5, 2), (6, 2)]


def test_it_passes_an_implausible_move_and_stops_at_a_gap():
    run = backtest(NIKKEI, situation(NIKKEI, {"1111": 1}, {"1111": [100, 10_000, None, 100]}))
    closes = run.closes()
    assert [each.reading.level for each in closes] == [100, 10_000]
    assert "no prices for 2026-03-04" in str(run.stop(closes))


def test_a_pro_forma_gives_the_turnover_and_the_divisor():
    made = situation(NIKKEI, {"1111": 1, "2222": 1}, {"1111": [300], "2222": [100], "3333": [200]})
    swap = [change(march(9), "2222", "delete"), change(march(9), "3333", "add")]
    result = pro_forma(NIKKEI, made, swap, march(2), Decimal(4))
    assert [each.weight_change * 100 for each in result.shifts] == [-15, -25, 40]
    assert (result.turnover * 100, result.old_divisor, result.new_divisor) == (40, 4, 5)


def test_the_contributions_add_up_to_the_days_move():
    made = situation(NIKKEI, {"1111": 2, "2222": 1}, {"1111": [100, 110], "2222": [300, 280]})
    lines = sheet(NIKKEI, made, march(3), Decimal(500))
    assert [(each.code, each.weight, each.points) for each in lines] == [("2222", 56, -20), ("1111", 44, 20)]
    assert [(each.count, each.weight) for each in by_sector(lines)] == [(2, 100)]


@needs_shared
@pytest.mark.parametrize("case", ["bank-top10", "banks-high-dividend", "ex-financials", "nikkei225"])
def test_the_shared_cases_match_to_the_last_digit(case):
    expected = rows_of(SHARED / "cases" / f"{case}-events" / "levels.csv")
    closes = backtest(*case_situation(f"{case}-events"), None, date.fromisoformat(expected[-1]["date"])).closes()
    for row, close in zip(expected, closes, strict=True):
        assert row.pop("date") == str(close.date)
        assert {name: getattr(close.reading, name) for name in row} == {name: Decimal(row[name]) for name in row}
