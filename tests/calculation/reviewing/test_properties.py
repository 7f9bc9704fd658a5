"""What must hold for any market."""

from decimal import Decimal
from fractions import Fraction
from random import Random

import msgspec
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calculation.capping import capped_factors, weights
from calculation.messages import Refusal
from calculation.outcome import Outcome
from tests.calculation.reviewing.world import BILLION, World, choice, nikkei

CAP = Decimal("0.35")
seeded = settings(derandomize=True, deadline=None, max_examples=25, database=None)
seeds = st.integers(0, 2**32).map(Random)


def random_nikkei(random):
    world = nikkei("T" + "".join(random.choices("TFCMtfcm", k=29)), group_size=20, top_rank=5, cap_threshold="0.1")
    for _, code in list(world.prices):
        world.trade(
            code, close=random.choice([10, 500, 9000]), value=random.randint(1, 9) * 1e8, high=random.randint(100, 103)
        )
        if random.random() < 0.2:
            world.reclassify(code, "2020-01-06", nikkei_industry="Gas")
            world.reclassify(code, "2024-01-04", nikkei_industry="Foods")
    return world


def random_banks(random, slug, base, count):
    world = World(slug, base)
    for number in range(24):
        code = f"{number:02}"
        world.bank(code, random.choice([50, 100, 100, 300, 2000, 30_000]), price=random.choice([250, 1000, 8000]))
        world.pay(code, random.randint(1, 6) * BILLION)
        if random.random() < 0.2:
            world.reclassify(code, "2020-01-06", market="standard", topix=False)
            world.reclassify(code, "2024-01-04", market="prime", topix=True)
    for number in random.sample(range(24), random.randint(0, count)):
        world.hold(f"{number:02}", by=random.choice(["total_dividends", "dividend_yield"]))
    return world


def top10(random):
    return random_banks(random, "bank-top10", "2026-10-30", 10)


def high_dividend(random):
    return random_banks(random, "banks-high-dividend", "2026-06-30", 15)


@seeded
@given(st.lists(st.tuples(st.integers(1, 20_000), st.integers(10**4, 10**10)), min_size=3, max_size=15))
def test_no_weight_is_above_the_cap_and_no_light_stock_is_touched(stocks):
    prices = {str(number): Fraction(price) for number, (price, _) in enumerate(stocks)}
    shares = {str(number): Decimal(count) * 100 for number, (_, count) in enumerate(stocks)}
    capped = capped_factors(prices, shares, CAP, Decimal(1))
    after = weights(prices, capped)
    assert max(after.values()) <= CAP
    assert all(capped[code] == shares[code] or after[code] > Decimal("0.33") for code in shares)


def test_a_stock_that_the_spread_lifts_over_the_cap_is_capped_too():
    shares = {"A": Decimal(600), "B": Decimal(310), "C": Decimal(60), "D": Decimal(30)}
    assert capped_factors(dict.fromkeys(shares, Fraction(1)), shares, CAP, Decimal(1)) == {**shares, "A": 105, "B": 105}


def test_fewer_than_three_stocks_cannot_be_capped():
    with pytest.raises(Refusal, match="2 stocks cannot be capped at 35%"):
        capped_factors({"A": Fraction(1), "B": Fraction(1)}, {"A": Decimal(9), "B": Decimal(9)}, CAP, Decimal(1))


@seeded
@given(seeds)
def test_the_count_and_the_limit_of_three_survive_any_drops_and_replacements(random):
    world, choices = random_nikkei(random), []
    for _ in range(4):
        result = world.review(*choices)
        assert len(result.additions) == len(result.deletions) <= 3
        assert result.holdings.keys() == world.holdings.keys() - result.deletions.keys() | result.additions.keys()
        assert len(result.holdings) == len(world.holdings)
        if offered := [each for each in result.outcome.options if each.key in {"drop", "replace"}]:
            option = random.choice(offered)
            choices.append(
                choice(option.key, option.code, **{i.name: random.choice(i.among)[0] for i in option.inputs})
            )


@pytest.mark.parametrize(("market", "size"), [(top10, 10), (high_dividend, 15)])
@seeded
@given(seeds)
def test_a_bank_review_ends_on_a_full_list_within_the_cap(market, size, random):
    world = market(random)
    outcome = world.review().outcome
    after = world.situation.with_changes(outcome.changes)
    holdings = after.holdings(outcome.timing.effective_date)
    assert tuple(holdings.values()) == outcome.constituents
    assert len(holdings) == size
    quantities = {code: world.index.levels.quantity(after, each, world.base) for code, each in holdings.items()}
    assert max(weights({code: after.facts.price(code, world.base) for code in holdings}, quantities).values()) <= CAP


@pytest.mark.parametrize("market", [random_nikkei, top10, high_dividend])
@settings(seeded, max_examples=15)
@given(seeds)
def test_the_outcome_is_independent_of_row_order_and_survives_json(market, random):
    world = market(random)
    outcome = world.review().outcome
    world.shuffle(random)
    stored = msgspec.json.encode(world.review().outcome)
    assert stored == msgspec.json.encode(outcome)
    assert msgspec.json.decode(stored, type=Outcome) == outcome
    assert all(each.reason.clause and str(each.reason.explanation) for each in outcome.ranking.standings)
