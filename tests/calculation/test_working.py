"""Every change comes with a working whose arithmetic holds, and which ends at the change's own factor."""

import re
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from random import Random

import pytest

from calculation.calendar import Calendar
from calculation.working.numbers import digits, exactly
from calculation.working.rows import working_of
from tests.calculation.events import markets
from tests.calculation.events.markets import action, choice, designation, on
from tests.calculation.events.test_properties import MARKETS, mishaps
from tests.calculation.reviewing import world
from tests.calculation.reviewing.test_properties import high_dividend, random_nikkei, top10

_SUM = re.compile(r"[-−\d\s.,…%×÷+()]+")


def value_of(text):
    """What a calculator gives for a side of a formula."""
    for sign, operator in {",": "", "…": "", "%": "/100", "×": "*", "÷": "/", "−": "-"}.items():
        text = text.replace(sign, operator)
    return eval(re.sub(r"[\d.]+", r"Fraction('\g<0>')", text), {"Fraction": Fraction})


def equations(step):
    """The neighbouring sides of a step that are all numbers."""
    sides = re.split(r" = |: ", re.split(r", (?=[a-z])", str(step))[0])
    numbers = [value_of(side) for side in sides if _SUM.fullmatch(side)]
    return list(pairwise(numbers))


def assert_explained(outcome):
    for change in outcome.changes:
        working = working_of(change, outcome, Calendar())
        assert working.interpretations, change
        assert working.causes or working.inputs, change
        assert all(figure.sources for figure in working.inputs), change
        for step in working.steps:
            for left, right in equations(step):
                assert left == pytest.approx(right, rel=1e-6, abs=1e-6 if "…%" in str(step) else 1e-4), str(step)
        is_new = change.holding and change.holding.factor not in {1, change.previous and change.previous.factor}
        if is_new:
            shown = [*map(str, working.steps), *(str(figure.value) for figure in working.inputs)]
            assert any(text.endswith(exactly(change.holding.factor)) for text in shown), (change, shown)


def steps_of(outcome, code):
    return [str(step) for working in outcome.workings if working.code == code for step in working.steps]


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (Fraction(79999, 100000), "0.7999…"),
        (Decimal("0.75"), "0.75"),
        (1234, "1,234"),
        (Decimal("-9.5"), "−9.5"),
    ],
)
def test_a_number_is_cut_and_never_rounded_up(value, text):
    assert digits(value) == text


@pytest.mark.parametrize(("market", "first_code"), MARKETS)
def test_whatever_befalls_an_index_each_change_is_explained(market, first_code):
    outcomes = [outcome for seed in range(12) for outcome in market(*mishaps(seed, first_code)).outcomes().values()]

    assert sum(len(outcome.changes) for outcome in outcomes) >= 20
    for outcome in outcomes:
        assert_explained(outcome)


@pytest.mark.parametrize("market", [random_nikkei, top10, high_dividend])
def test_in_any_review_each_change_is_explained(market):
    outcomes = [market(Random(seed)).review().outcome for seed in range(10)]

    assert "cap" in {change.reason.key for outcome in outcomes for change in outcome.changes}
    for outcome in outcomes:
        assert_explained(outcome)


def test_a_new_stocks_paf_is_worked_from_the_sum_to_its_rounding_and_halving():
    market = world.nikkei("tTTT")
    for code, price in {"01": 4000, "02": 100_000, "03": 100_000, "04": 100_000}.items():
        market.reprice(code, price)

    outcome = market.review(choice("halve", "01")).outcome

    assert steps_of(outcome, "01")[1:] == [
        "PAF = 1% × sum ÷ price = 1% × 300,000 ÷ 4,000 = 0.75, rounded down to 0.7",
        "An override halves it: 0.7 ÷ 2 = 0.35, rounded up to 0.4",
    ]


def test_a_designation_counts_its_business_days_past_the_holidays():
    outcome = markets.nikkei225(designation("1001", "alert", "04-28")).resolve()

    counted, notice = working_of(outcome.changes[0], outcome, Calendar()).dates

    assert counted.days == tuple(map(on, ["04-30", "05-01", "05-07", "05-08", "05-11"]))
    assert notice.days == (on("05-08"),)


def test_a_reverse_split_shows_its_rounding_and_a_moved_date():
    market = markets.nikkei225(action("1001", "split", "06-29", "0.25"))

    outcome = market.resolve(choice("move_date", date="06-30"))

    assert steps_of(outcome, "1001") == ["New PAF = PAF × ratio = 1 × 0.25 = 0.25, rounded down to 0.2"]
    assert "from 2026-06-29 to 2026-06-30" in str(outcome.workings[0].dates[-1].text)


@pytest.mark.parametrize(("market", "parent"), [(markets.nikkei225, "1001"), (markets.bank_top10, "8001")])
def test_a_spin_offs_entry_and_exit_are_explained(market, parent):
    outcome = market(action(parent, "spin_off", "06-15", "0.5", to="9999", lists="06-17", price=100)).resolve()

    assert len(outcome.changes) == 2
    assert_explained(outcome)
