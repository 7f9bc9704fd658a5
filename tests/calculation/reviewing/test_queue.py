"""Next in and next out are what the rules themselves select when there is more room, or less."""

import pytest
from hypothesis import given, settings

from tests.calculation.reviewing.test_properties import high_dividend, seeded, seeds, top10
from tests.calculation.reviewing.world import World, choice, nikkei


def lopsided_nikkei(random):
    """Each sector has its own share of constituents, so that the rules have far to go."""
    shares = {letter: random.random() for letter in "TFCM"}
    letters = (
        letter if random.random() < shares[letter] else letter.lower() for letter in random.choices("TFCM", k=39)
    )
    world = nikkei(
        "T" + "".join(letters),
        group_size=random.randint(24, 38),
        top_rank=random.randint(1, 12),
        change_limit=random.randint(0, 3),
        same_sector_swap=random.random() < 0.5,
        same_sector_lead=random.randint(1, 12),
    )
    world.act(f"{random.randint(2, 40):02}", "delisting", "2026-03-02")
    return world


def under_limit(world, limit, *choices):
    world.parameters["change_limit"] = limit
    return world.review(*choices)


@seeded
@given(seeds)
def test_next_in_and_next_out_equal_what_a_higher_limit_selects(random):
    world = lopsided_nikkei(random)
    limit, result = world.parameters["change_limit"], world.review()
    queue = result.outcome.ranking.queue
    for more in (*range(1, len(queue.next_in) + 1), 200):
        higher = under_limit(world, limit + more)
        assert higher.additions.keys() == {*result.additions, *queue.next_in[:more]}
        assert higher.deletions.keys() == {*result.deletions, *queue.next_out[:more]}


@seeded
@given(seeds)
def test_they_still_do_after_staff_drop_a_candidate(random):
    world = lopsided_nikkei(random)
    limit = random.randint(1, 3)
    drops = [choice("drop", change.code) for change in under_limit(world, limit).outcome.changes]
    drops = random.sample(drops, min(1, len(drops)))
    result = world.review(*drops)
    queue = result.outcome.ranking.queue
    for more in (1, 2, 200):
        higher = under_limit(world, limit + more, *drops)
        for now, then, waiting in (
            (result.additions, higher.additions, queue.next_in),
            (result.deletions, higher.deletions, queue.next_out),
        ):
            gained = then.keys() - now.keys()
            assert gained == set(waiting[: len(gained)])


@pytest.mark.parametrize(("market", "parameter", "places"), [(top10, "size", 10), (high_dividend, "yield_places", 12)])
@settings(seeded, max_examples=10)
@given(seeds)
def test_a_banks_next_in_takes_a_further_place_and_next_out_loses_the_last(market, parameter, places, random):
    world = market(random)
    result = world.review()
    queue = result.outcome.ranking.queue
    for step in (1, 2):
        world.parameters[parameter] = places + step
        assert world.review().holdings.keys() == {*result.holdings, *queue.next_in[:step]}
        world.parameters[parameter] = places - step
        assert world.review().holdings.keys() == result.holdings.keys() - set(queue.next_out[:step])


def test_a_stock_that_only_the_limit_stops_is_told_so_and_who_took_the_place():
    standings = nikkei("TTT TTT fff fff", change_limit=1).review().standings
    assert "number 1 in line for addition. Only the limit of 1" in str(standings["08"].reason.explanation)
    assert "under a limit of 3 it would be deleted" in str(standings["04"].reason.explanation)
    assert (standings["08"].rival.code, standings["05"].rival.code, standings["01"].rival) == ("07", "06", None)
    assert "same sector" in str(standings["08"].rival.ground)
    assert "would not reach it" in str(standings["10"].reason.explanation)
    assert "number 3 among that sector" in str(standings["10"].reason.explanation)


def test_a_stock_of_another_sector_is_told_both_gaps_as_they_were():
    rival = nikkei("TTT TTT cfc fff", change_limit=1).review().standings["07"].rival
    assert rival.code == "08"
    assert "the gap of Financials was −2.0, and that of Consumer Goods was −1.0" in str(rival.ground)


def test_a_replaced_candidate_is_not_next_and_neither_is_its_substitute():
    result = nikkei("TTT TTT fff fff", change_limit=1).review(choice("replace", "07", stock="08"))
    assert result.outcome.ranking.queue.next_in == ("09",)
    assert result.standings["07"].rival.code == "08"


def test_a_bank_that_the_buffer_keeps_out_is_told_who_holds_its_place():
    world = World("bank-top10", "2026-10-30")
    for rank in range(1, 14):
        world.bank(f"{rank:02}", 1000 - rank)
        if rank not in {10, 11, 13}:
            world.hold(f"{rank:02}")
    standings = world.review().standings
    assert (standings["10"].rival.code, standings["13"].rival.code, standings["12"].rival) == ("12", "12", None)
    assert "ranks lower, but a constituent within the top 12" in str(standings["10"].rival.ground)


def test_a_stock_that_lost_its_place_with_a_dropped_deletion_is_told_so():
    standing = nikkei("TFT FTF tft ftf T", swap_gap=9).review(choice("drop", "13")).standings["07"]
    assert (standing.reason.key, standing.rival, standing.is_available) == ("unmatched", None, False)
