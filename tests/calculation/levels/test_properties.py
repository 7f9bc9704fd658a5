from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

from hypothesis import given, settings
from hypothesis import strategies as st

from calculation.calendar import Calendar
from calculation.levels.holds import Scrutiny, official_series
from calculation.levels.positions import at_close, at_open, total_value
from calculation.registry import INDICES

from .made_up import START, action, change, daily, dividend, shares, situation

DAYS = [Calendar().after(START, count) for count in range(6)]
CODES = ["1111", "2222", "3333"]
OPENING = {"level": 12345.67, "total_return": 20000, "net_total_return": 19000}
TRUSTING = Scrutiny(published_through=DAYS[-1])

days, codes = st.sampled_from(DAYS[1:]), st.sampled_from(CODES)
ratios = st.sampled_from([0.2, 0.5, 1.1, 1.5, 3, 7])
prices = st.integers(5_000, 90_000).map(lambda tenths: tenths / 10)
actions = st.one_of(
    st.builds(action, codes, st.just("split"), days, ratio=ratios),
    st.builds(action, codes, st.just("rights"), days, ratio=ratios, price=st.just(100)),
    st.builds(
        action, codes, st.just("spin_off"), days, ratio=st.just(0.3), price=st.just(1), new_code=st.just("9999"),
        new_listing_date=days,
    ),
)  # fmt: skip
events = st.fixed_dictionaries(
    {
        "actions": st.lists(actions, max_size=3, unique_by=lambda each: each.action),
        "changes": st.lists(
            st.builds(change, days, st.sampled_from(CODES[1:]), st.sampled_from(["add", "delete"]), ratios), max_size=4
        ),
        "shares": st.lists(
            st.builds(shares, codes, st.integers(1, 10**10), days, free_float=st.just(0.55)), max_size=3
        ),
    }
)
dividends = st.lists(st.builds(dividend, codes, days, estimate=ratios, actual=ratios, announced_on=days), max_size=3)
indices = st.sampled_from(list(INDICES.values()))


def made_up(index, closes, happenings, **more):
    counts = [*(shares(code, 10**9 + 7) for code in CODES), *happenings["shares"]]
    factors = {"1111": 300_000, "2222": 700_000}
    return situation(index, factors, closes, opening=OPENING, **(happenings | {"shares": counts}), **more)


def closes_of(index, made, last=DAYS[-1]):
    return official_series(index, made, last, TRUSTING).closes


@settings(max_examples=80, derandomize=True, deadline=None, database=None)
@given(indices, st.tuples(prices, prices, prices), events)
def test_with_unchanged_prices_no_event_moves_a_level_beyond_the_divisors_rounding(index, first, happenings):
    closes = closes_of(
        index, made_up(index, {code: [price] for code, price in zip(CODES, first, strict=True)}, happenings)
    )
    assert len(closes) == len(DAYS)
    for before, after in pairwise(closes):
        divisor = after.reading.divisor
        continuous = Fraction(before.reading.divisor) * after.total / before.total
        assert abs(Fraction(divisor) - continuous) <= Fraction(Decimal(1).scaleb(divisor.as_tuple().exponent)) / 2
        slack = Decimal("0.01") + before.reading.level / divisor / 20_000
        assert abs(after.reading.level - before.reading.level) <= slack
        assert abs(after.reading.total_return - before.reading.total_return) <= 3 * slack


@settings(max_examples=25, derandomize=True, deadline=None, database=None)
@given(
    indices, st.lists(st.lists(st.none() | prices, min_size=5, max_size=5), min_size=3, max_size=3), events, dividends
)
def test_calculating_day_by_day_equals_calculating_in_one_pass(index, later, happenings, paid):
    table = {code: [1000, *series] for code, series in zip(CODES, later, strict=True)}
    whole = made_up(index, table, happenings, dividends=paid)
    closes = closes_of(index, whole)
    assert len(closes) == len(DAYS)
    for count, close in enumerate(closes, start=1):
        so_far = daily({code: series[:count] for code, series in table.items()})
        that_day = replace(whole, facts=replace(whole.facts, prices=so_far))
        assert closes_of(index, that_day, close.date)[-1] == close
        assert total_value(at_close(index, that_day, close.date)) == close.total
        if close.adjustment:
            assert total_value(at_open(index, that_day, close.date)) == close.adjustment.new_sum
