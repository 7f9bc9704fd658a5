"""Each check of the gate on both sides of its threshold, on ten stocks of equal weight at ¥1,000."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pandas as pd
import pytest

from calculation.calendar import Calendar
from calculation.holdings import LOADED_HISTORY, Reason, SpinOffTerms
from calculation.levels.calculator import Calculator
from calculation.levels.gate.candidate import PublishedClose, Records
from calculation.levels.gate.doubts import Check
from calculation.levels.gate.summary import summarise
from calculation.levels.holds import Scrutiny, official_series
from calculation.messages import verbatim
from calculation.parameters import Amendment
from calculation.prices import Prices
from calculation.records import Classification, Market

from .made_up import EX_FINANCIALS, HIGH_DIVIDEND, START, TOP10, action, change, dividend, march, shares, situation

CODES = [str(1000 + number) for number in range(10)]
FIRST, SECOND = CODES[:2]
DAY = march(3)


def market(index=TOP10, today=None, yesterday=None, factors=None, **facts):
    """Two days, flat but for the prices given. 2000 and 2001 are non-constituents."""
    today, yesterday = today or {}, yesterday or {}
    closes = {code: [yesterday.get(code, 1000), today.get(code, 1000)] for code in [*CODES, "2000", "2001"]}
    facts["shares"] = [*(shares(code, 1000) for code in closes), *facts.get("shares", [])]
    opening = facts.pop("opening", {"level": 1000} if index is HIGH_DIVIDEND else {"divisor": 10})
    return situation(index, dict.fromkeys(CODES, 1) | (factors or {}), closes, opening=opening, **facts)


def run(made, index=TOP10, *, then=None, last=DAY, released=(), **records):
    """With `then`, the first close was published on that situation."""
    published = {START: PublishedClose(Calculator(index, then).latest.reading, then)} if then else {}
    records = Records(**{"live_from": START, "published_close": published.get} | records)
    return official_series(index, made, last, Scrutiny(published=published, released=released, records=records))


def failed(made, index=TOP10, **terms):
    return {doubt.check for doubt in run(made, index, **terms).doubts}


def amended(starts_on=DAY, **values):
    return (Amendment(starts_on, values),)


@pytest.mark.parametrize("index", [TOP10, HIGH_DIVIDEND], ids=lambda index: index.slug)
@pytest.mark.parametrize("price", [1000, 800, 1200])
def test_a_market_that_moves_together_passes(index, price):
    assert failed(market(index, dict.fromkeys(CODES, price)), index) == set()


def test_every_check_has_a_heading_and_a_way_forward():
    assert all(str(check.heading) and str(check.way_forward).endswith(".") for check in Check)


def test_prices_from_before_the_close_hold_it_if_they_are_a_constituents():
    assert failed(market(), early_prices={DAY: [FIRST]}) == {Check.MARKET_OPEN}
    assert failed(market(), still_trading=DAY) == {Check.MARKET_OPEN}
    assert failed(market(), early_prices={DAY: ["2000"]}) == set()
    assert Check.MARKET_OPEN in failed(market(today=dict.fromkeys(CODES)), still_trading=DAY)


@pytest.mark.parametrize(("others", "expected"), [(111, set()), (110, {Check.INCOMPLETE})])
def test_missing_rows_hold_a_close_only_above_a_thousandth_of_the_weight(others, expected):
    assert failed(market(today={FIRST: None}, factors=dict.fromkeys(CODES[1:], others))) == expected


def test_a_stock_that_had_no_row_yesterday_or_is_delisted_is_not_missed():
    closes = {code: [1000, 1000, 1000] for code in CODES} | {FIRST: [1000, None, None]}
    made = situation(TOP10, dict.fromkeys(CODES, 1), closes)
    (doubt,) = run(made, last=march(4)).doubts
    assert failed(made, last=march(4), released={(doubt.date, doubt.key)}) == set()
    listed = [Classification(date(2020, 1, 6), FIRST, market=Market.PRIME)]
    assert (
        failed(market(today={FIRST: None}, classifications=listed, actions=[action(FIRST, "delisting", DAY)])) == set()
    )


def test_a_row_that_says_there_was_no_trade_is_a_row():
    rows = [{"date": day, "code": code, "close": 1000, "value": 1} for day in (START, DAY) for code in CODES]
    rows[-1] |= {"close": None, "value": 0}
    prices = Prices.from_frame(pd.DataFrame(rows).astype({"date": "datetime64[s]"}))
    assert failed(situation(TOP10, dict.fromkeys(CODES, 1), prices)) == set()


def test_a_halt_excuses_neither_its_own_partial_prices_nor_the_next_days():
    halted = Calendar(halts=frozenset({DAY}))
    assert failed(market(today={FIRST: None}, calendar=halted)) == {Check.INCOMPLETE}
    closes = {code: [1000, None, 1000] for code in CODES} | {FIRST: [1000]}
    series = run(situation(TOP10, dict.fromkeys(CODES, 1), closes, calendar=halted), last=march(4))
    assert (series.held_on, series.doubts[0].check) == (march(4), Check.INCOMPLETE)


@pytest.mark.parametrize(("price", "is_held"), [(1080, False), (1081, True), (920, False), (919, True)])
def test_one_stock_is_held_only_beyond_eight_points_from_the_median(price, is_held):
    assert failed(market(today={FIRST: price})) == ({Check.STOCK_MOVE} if is_held else set())


@pytest.mark.parametrize(("price", "is_held"), [(1095, False), (1096, True)])
def test_and_only_if_the_difference_moves_the_index_by_over_half_a_percent(price, is_held):
    assert bool(failed(market(today={FIRST: price}, factors=dict.fromkeys(CODES[1:], 2)))) == is_held


def test_a_stock_that_stands_still_in_a_falling_market_stands_out():
    (doubt,) = run(market(today=dict.fromkeys(CODES[1:], 900))).doubts
    assert str(doubt.cause) == (
        "1000 moved +0.00%, from ¥1,000 to ¥1,000, against a median of −10.00%. "
        "The difference moves the index by +1.00%."
    )


def test_the_publishers_level_stands_for_a_release_only_if_it_agrees():
    made = market(today={FIRST: 1200})
    assert failed(made, publisher_levels={DAY: Decimal("1020.0")}) == set()
    assert failed(made, publisher_levels={DAY: Decimal("1020.01"), START: Decimal(1020)}) == {Check.STOCK_MOVE}


def test_many_light_stocks_cannot_move_the_index_between_them():
    codes = [str(1000 + number) for number in range(100)]
    closes = {code: [1000, 1400 if code < "1010" else 1000] for code in codes}
    made = situation(TOP10, dict.fromkeys(codes, 1), closes, amendments=amended(START, size=100))
    assert failed(made) == {Check.INDEX_MOVE}


def test_a_file_that_scales_every_price_alike_is_held():
    assert failed(market(today=dict.fromkeys(CODES, 1201))) == {Check.INDEX_MOVE}


def test_small_false_splits_of_every_stock_are_held_and_true_ones_are_not():
    splits = [action(code, "split", DAY, ratio=1.1) for code in CODES]
    assert failed(market(actions=splits)) == {Check.ACTION_NOT_PRICED}
    assert failed(market(today=dict.fromkeys(CODES, 909), actions=splits)) == set()


def test_history_is_spared_the_live_checks_and_a_threshold_is_dated():
    made = market(today={FIRST: 1200})
    assert failed(made, live_from=march(4)) == set()
    assert failed(replace(made, amendments=amended(stock_move_gap="0.2"))) == set()
    assert failed(replace(made, amendments=amended(march(4), stock_move_gap="0.2"))) == {Check.STOCK_MOVE}


@pytest.mark.parametrize(("count", "is_held"), [(1999, False), (2000, True), (501, False), (500, True)])
def test_a_light_stocks_shares_are_held_when_they_halve_or_double(count, is_held):
    made = market(HIGH_DIVIDEND, factors={FIRST: 0.01}, shares=[shares(FIRST, count, DAY)])
    assert failed(made, HIGH_DIVIDEND) == ({Check.QUANTITY} if is_held else set())


@pytest.mark.parametrize(
    ("terms", "is_held"), [({"count": 1112}, False), ({"count": 1113}, True), ({"free_float": 0.8}, True)]
)
def test_a_heavy_stocks_shares_are_held_when_they_move_its_weight_by_over_a_point(terms, is_held):
    made = market(HIGH_DIVIDEND, shares=[shares(FIRST, day=DAY, **terms)])
    assert failed(made, HIGH_DIVIDEND) == ({Check.QUANTITY} if is_held else set())


@pytest.mark.parametrize(
    ("cause", "right"),
    [
        ({"actions": [action(FIRST, "split", DAY, ratio=5)], "today": {FIRST: 200}}, 5000),
        ({"actions": [action(FIRST, "rights", DAY, ratio=1, price=1000)]}, 2000),
        ({"actions": [action("2000", "merger", DAY, ratio=1.5, new_code=FIRST)]}, 2500),
        ({"changes": [change(DAY, FIRST, "factor", 0.3)]}, 1000),
    ],
    ids=["split", "rights", "merger", "notice"],
)
def test_an_action_or_a_notice_excuses_what_it_explains_and_no_more(cause, right):
    def with_count(count):
        return failed(market(HIGH_DIVIDEND, shares=[shares(FIRST, count, DAY)], **cause), HIGH_DIVIDEND)

    assert (with_count(right), with_count(right * 3)) == (set(), {Check.QUANTITY})


def test_a_transition_step_of_the_edition_excuses_a_halving_but_no_shift_of_weight():
    def held_at(factor):
        edition = amended(transition_first_date=str(DAY), transition_first_factor="0.5")
        step = shares(FIRST, day=DAY, transition_factor=0.5)
        return failed(market(HIGH_DIVIDEND, factors={FIRST: factor}, shares=[step], amendments=edition), HIGH_DIVIDEND)

    assert (held_at(0.01), held_at(1)) == (set(), {Check.QUANTITY})


@pytest.mark.parametrize(
    ("day", "mistyped", "is_held"),
    [
        ("2028-04-28", {}, False),
        ("2028-04-28", {"transition_factor": 0.0125}, True),
        ("2028-04-28", {"transition_factor": 0.12}, True),
        ("2028-04-28", {"transition_factor": 0.75}, True),
        ("2028-04-28", {"count": 500}, True),
        ("2028-04-27", {}, True),
    ],
)
def test_the_transitions_step_to_an_eighth_halves_hundreds_of_stocks_and_only_a_slip_is_held(day, mistyped, is_held):
    day, codes = date.fromisoformat(day), [str(code) for code in range(3000, 3300)]
    eve = Calendar().previous(day)
    rows = [shares(FIRST, 10**6), *(shares(code, 1000, transition_factor=0.25) for code in codes)]
    for code in codes:
        terms = {"transition_factor": 0.125} | (mistyped if code == "3000" else {})
        rows.append(replace(shares(code, day=day, **terms), announced_on=date(2026, 10, 7)))
    closes = {code: [1000, 1000] for code in (FIRST, *codes)}
    made = situation(EX_FINANCIALS, dict.fromkeys(closes, 1), closes, start=eve, opening={"level": 1000}, shares=rows)

    doubts = run(made, EX_FINANCIALS, last=day).doubts

    assert {doubt.check for doubt in doubts} == ({Check.QUANTITY} if is_held else set())
    assert [doubt.codes for doubt in doubts if mistyped] == ([("3000",)] if mistyped else [])


def test_a_wrong_unit_for_every_stock_is_one_hold():
    codes = [*CODES, "2000", "2001"]
    made = market(HIGH_DIVIDEND, factors=dict.fromkeys(codes, 1), shares=[shares(code, 1, DAY) for code in codes])
    (doubt,) = run(made, HIGH_DIVIDEND).doubts
    assert (doubt.codes, str(doubt.cause).endswith("The same goes for 11 more stocks.")) == (tuple(codes), True)


@pytest.mark.parametrize(
    ("terms", "is_held"),
    [
        ({"estimate": 200}, False),
        ({"estimate": 200.01}, True),
        ({"actual": 201}, True),
        ({"estimate": 20, "actual": 2000, "fixed_on": START}, True),
        ({"estimate": 150, "actual": 160, "fixed_on": START}, False),
        ({"estimate": 20, "actual": 2000, "fixed_on": march(20)}, False),
    ],
)
def test_a_dividend_over_a_fifth_of_the_price_holds_the_close_that_it_enters(terms, is_held):
    assert failed(market(dividends=[dividend(FIRST, DAY, **terms)])) == ({Check.DIVIDEND} if is_held else set())


def test_lesser_dividends_are_judged_together():
    assert failed(market(dividends=[dividend(code, DAY, estimate=50) for code in CODES])) == set()
    assert failed(market(dividends=[dividend(code, DAY, estimate=51) for code in CODES])) == {Check.DIVIDEND}


def test_an_edition_that_moves_the_level_at_unchanged_prices_is_held():
    assert failed(market(HIGH_DIVIDEND, amendments=amended(base_value="1010")), HIGH_DIVIDEND) == {Check.OVERNIGHT_MOVE}


def test_a_starting_state_with_a_count_that_the_guidebook_forbids_is_held_once():
    made = market(factors={"2000": 1})
    (doubt,) = (series := run(made, live_from=date.max)).doubts
    assert (series.held_on, doubt.check, doubt.check.needs_approver) == (START, Check.COUNT, True)
    assert failed(made, released={(doubt.date, doubt.key)}) == set()


def test_a_count_outside_the_guidebook_passes_only_if_the_notices_add_up_to_it():
    addition = change(DAY, "2000", "add")
    assert failed(market(changes=[addition])) == set()
    assert failed(market(changes=[replace(addition, reason=Reason(LOADED_HISTORY, verbatim("")))])) == {Check.COUNT}
    twice = [change(DAY, FIRST, "delete"), addition, change(DAY, FIRST, "delete"), change(DAY, "2001", "add")]
    assert failed(market(changes=twice)) == {Check.COUNT}


@pytest.mark.parametrize(
    ("terms", "is_held"),
    [({}, False), ({"ratio": 0.2}, True), ({"price": 110}, True), ({"date": march(4)}, True)],
    ids=["as announced", "ratio", "price", "date"],
)
def test_a_spin_off_is_held_only_on_the_terms_of_its_notice(terms, is_held):
    terms = {"ratio": 0.1, "price": 100, "new_code": "9001", "new_listing_date": march(5)} | terms
    made = market(today={FIRST: 990}, actions=[action(FIRST, "spin_off", terms.pop("date", DAY), **terms)])
    entry = replace(change(DAY, "9001", "add", 0.1), spin_off=SpinOffTerms(FIRST, Decimal(100)))
    assert failed(made.with_changes([entry])) == ({Check.UNANNOUNCED} if is_held else set())


def test_an_office_can_have_every_live_close_signed_off():
    made = market(amendments=amended(START, sign_off=True))
    series = run(made, live_from=DAY)
    assert (series.held_on, [doubt.check for doubt in series.doubts]) == (DAY, [Check.SIGN_OFF])


def test_a_back_dated_split_is_held_before_the_next_prices_are_in():
    series = run(
        market(actions=[action(FIRST, "split", START, ratio=10)], factors={FIRST: 10}), then=market(), last=START
    )
    (doubt,) = series.doubts
    assert (series.held_on, doubt.check, doubt.codes) == (DAY, Check.RESTATED, (FIRST,))
    assert "step by +90.00%" in str(doubt.cause)


def test_a_corrected_price_alone_holds_nothing():
    assert failed(market(), then=market(yesterday={FIRST: 1070})) == set()


def test_rewriting_yesterdays_price_does_not_hide_todays_move():
    assert failed(market(today={FIRST: 1400}, yesterday={FIRST: 1400}), then=market()) == {Check.STOCK_MOVE}


def test_rewriting_the_last_price_of_a_stock_that_leaves_is_held():
    swap = [change(DAY, FIRST, "delete"), change(DAY, "2000", "add")]
    (doubt,) = run(market(yesterday={FIRST: 1400}, changes=swap), then=market(changes=swap)).doubts
    assert (doubt.check, doubt.codes, "step by +4.00%" in str(doubt.cause)) == (Check.RESTATED, (FIRST,), True)


def test_a_step_in_the_total_return_alone_is_held():
    then, now = (market(opening={"divisor": 10, "total_return": value}) for value in (1000, 1006))
    assert failed(now, then=then) == {Check.RESTATED}


def test_back_dating_a_share_count_does_not_hide_its_jump():
    made = market(HIGH_DIVIDEND, shares=[shares(FIRST, 10**6, date(2026, 1, 5))])
    assert failed(made, HIGH_DIVIDEND, then=market(HIGH_DIVIDEND)) == {Check.QUANTITY}


def test_a_constituent_that_later_data_swaps_is_not_as_announced():
    made = market(changes=[change(START, SECOND, "delete"), change(START, "2000", "add")])
    (doubt,) = run(made, then=market()).doubts
    assert (doubt.check, doubt.codes) == (Check.UNANNOUNCED, (SECOND, "2000"))


def test_a_summary_gives_the_change_and_what_each_stock_adds():
    series = run(market(today={FIRST: 1200, SECOND: 970}))
    close = summarise(series.held, series.doubts[0].codes)
    assert [str(figure) for figure in (close.level, close.change, close.change_percent)] == ["1017.00", "17.00", "1.70"]
    assert [(line.code, str(line.points)) for line in close.movers] == [(FIRST, "20.00"), (SECOND, "-3.00")]
    assert [(line.base_price, line.price, line.move, line.weight) for line in close.named] == [(1000, 1200, 20, 10)]
