"""Whatever befalls the market, in whatever order its rows come."""

import random
from dataclasses import replace
from datetime import timedelta

import msgspec
import pytest

from calculation.events.backtest import changes_by_rule
from calculation.outcome import Outcome
from tests.calculation.events.markets import (
    OPENING,
    Desk,
    action,
    bank_top10,
    banks_high_dividend,
    designation,
    ex_financials,
    listing,
    nikkei225,
    on,
    row,
)

SEEDS = range(12)
MARKETS = [(nikkei225, 1001), (bank_top10, 8001), (banks_high_dividend, 8001), (ex_financials, 3001)]
END = on("12-30")


def mishaps(seed, first_code, count=3):
    """One event each for a few stocks, bunched so that they overlap with each other and with the reviews."""
    dice, facts = random.Random(seed), []
    start = on(dice.choice(["03-26", "07-27", "09-24", "11-19"]))
    for number in dice.sample(range(7), count):
        code, parent, day = (
            str(first_code + number),
            str(first_code + 50 + number),
            start + timedelta(dice.randrange(7)),
        )
        dated, lists = f"{day:%m-%d}", f"{day + timedelta(4):%m-%d}"
        facts += dice.choice(
            [
                [designation(code, "alert", dated)],
                [designation(code, "delisting", dated), action(code, "delisting", lists)],
                [action(code, "merger", dated, 1, to=str(first_code + 10))],
                [action(code, "split", dated, 2)],
                [row(code, dated, market="standard", topix=False)],
                [
                    action(code, "share_transfer", dated, 2, to=parent, lists=lists),
                    listing(parent, lists, nikkei_industry="Banking", tse_sector="7050"),
                ],
            ]
        )
    return facts


def upside_down(desk):
    facts, membership = desk.situation.facts, desk.situation.membership
    tables = ("classifications", "shares", "designations", "actions", "dividends")
    facts = replace(facts, **{name: getattr(facts, name)[::-1] for name in tables})
    membership = replace(membership, opening=replace(membership.opening, holdings=membership.opening.holdings[::-1]))
    return Desk(desk.index.slug, replace(desk.situation, facts=facts, membership=membership))


def counts(desk, last):
    changes = changes_by_rule(desk.index, desk.situation, OPENING, last)
    return {len(desk.having(*changes).situation.holdings(day)) for day in {OPENING, *(each.date for each in changes)}}


@pytest.mark.parametrize("seed", SEEDS)
def test_the_225_always_keeps_its_count(seed):
    assert counts(nikkei225(*mishaps(seed, 1001), values={"top_rank": 7, "group_size": 14}), END) == {6}


@pytest.mark.parametrize("seed", SEEDS)
def test_the_top_10_always_holds_nine_or_ten(seed):
    assert counts(bank_top10(*mishaps(seed, 8001, count=5)), on("10-29")) <= {9, 10}


@pytest.mark.parametrize(("market", "first_code"), MARKETS)
def test_the_order_of_the_rows_makes_no_difference(market, first_code):
    for seed in SEEDS:
        desk = market(*mishaps(seed, first_code))
        assert list(desk.outcomes().items()) == list(upside_down(desk).outcomes().items())


@pytest.mark.parametrize(("market", "first_code"), MARKETS)
def test_once_all_is_published_nothing_is_left_and_nothing_needs_a_correction(market, first_code):
    for seed in SEEDS:
        desk = market(*mishaps(seed, first_code))
        outcomes = desk.outcomes()
        everything = [change for outcome in outcomes.values() for change in outcome.changes]
        assert [event for event in desk.having(*everything).find() if not event.watch] == []
        for key, outcome in outcomes.items():
            others = (change for change in everything if change not in outcome.changes)
            assert desk.having(*others).resolve(key=key).changes == outcome.changes, (seed, key)


@pytest.mark.parametrize(("market", "first_code"), MARKETS)
def test_an_outcome_survives_being_stored_as_json(market, first_code):
    for seed in SEEDS[:4]:
        for outcome in market(*mishaps(seed, first_code)).outcomes().values():
            assert msgspec.json.decode(msgspec.json.encode(outcome), type=Outcome) == outcome
