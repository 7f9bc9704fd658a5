from decimal import Decimal
from fractions import Fraction

import pytest

from calculation.messages import Refusal
from calculation.nikkei225 import factors
from calculation.parameters import Edition
from tests.calculation.reviewing.world import choice, day, holding, nikkei

EDITION = Edition(day("2026-04-01"))


def weighing(weight, *factor, base="2026-01-30", **more):
    """Constituent 01 weighs `weight` percent among twenty others, under the guidebook's own thresholds."""
    world = nikkei("T" * 21, base, group_size=42)
    del world.parameters["cap_threshold"]
    world.hold("01", *factor, **more)
    world.reprice("01", float(Decimal(weight) * 1000 / factors.capped_paf(world.holdings["01"])))
    for code in list(world.holdings)[1:]:
        world.reprice(code, float((100 - Decimal(weight)) * 50))
    return world


def entering(price):
    """Stock 01 enters an index whose adjusted prices sum to 6,000."""
    world = nikkei("tTT TFF Fft ftf")
    world.reprice("01", price)
    return world


@pytest.mark.parametrize(
    ("price", "paf"), [(50, "1"), (100, "1"), (101, "0.9"), (200, "0.5"), (1000, "0.1"), (9999, "0.1")]
)
def test_a_new_stock_gets_the_largest_tenth_within_one_percent(price, paf):
    assert factors.entry_paf(Fraction(price), Fraction(10_000), EDITION) == Decimal(paf)


def test_a_capped_paf_is_exact_and_never_below_a_tenth():
    assert factors.capped_paf(holding("A", "3", "0.7")) == Decimal("2.1")
    assert factors.capped_paf(holding("A", "0.1", "0.5")) == Decimal("0.1")


@pytest.mark.parametrize(
    ("before", "after"),
    [(("8",), "0.9"), (("3", "0.8"), "0.7"), (("0.5", "0.9"), "0.7"), (("8", "0.8334"), "0.8"), (("0.2",), "0.9")],
)
def test_a_step_down_goes_on_until_the_capped_paf_falls(before, after):
    assert factors.tightened(holding("A", *before)).capping_ratio == Decimal(after)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (("8", "0.8"), "0.9"),
        (("2", "0.9"), None),
        (("0.3", "0.7"), None),
        (("0.5", "0.6"), "0.8"),
        (("8", "0.6251"), "0.7"),
    ],
)
def test_a_step_up_goes_on_until_the_capped_paf_rises_or_the_ratio_is_cancelled(before, after):
    assert factors.eased(holding("A", *before)) == holding("A", before[0], after)


@pytest.mark.parametrize(("ratio", "is_large"), [("1.5", True), ("1.49", False), ("0.67", False), ("0.66", True)])
def test_a_split_is_large_from_three_for_two_either_way(ratio, is_large):
    assert factors.is_large_split(Decimal(ratio), EDITION) == is_large


@pytest.mark.parametrize(
    ("before", "ratio", "after"),
    [
        (("0.3", None, "0.5"), "3", ("0.9", None, "1.5")),
        (("0.2",), "0.2", ("0.1",)),
        (("3", "0.8"), "2", ("6", "0.8")),
        (("0.5", "0.7"), "3", ("1.5", "0.6")),
        (("0.3", "0.9"), "3", ("0.9", "0.6667")),
    ],
)
def test_a_large_split_keeps_the_adjusted_price(before, ratio, after):
    assert factors.revised_for_split(holding("A", *before), Decimal(ratio)) == holding("A", *after)


@pytest.mark.parametrize(
    ("base", "weight", "is_capped"),
    [
        ("2022-07-29", "12", False),
        ("2023-01-31", "12.01", True),
        ("2023-01-31", "11.5", False),
        ("2023-07-31", "11.5", True),
        ("2024-01-31", "10.5", False),
        ("2024-07-31", "10.5", True),
        ("2026-01-30", "10", False),
    ],
)
def test_the_cap_is_strict_and_goes_by_the_effective_date(base, weight, is_capped):
    assert weighing(weight, base=base).review().revisions == ({"01": "cap"} if is_capped else {})


@pytest.mark.parametrize(("weight", "ratio"), [("5", "0.8"), ("4.99", "0.9")])
def test_a_cap_is_eased_only_strictly_below_five_percent(weight, ratio):
    assert weighing(weight, "1", "0.8").review().holdings["01"].capping_ratio == Decimal(ratio)


@pytest.mark.parametrize("factor", [("0.1",), ("0.2", "0.9"), ("10", "0.1")])
def test_a_capped_paf_that_cannot_fall_draws_a_warning(factor):
    result = weighing("20", *factor).review()
    assert (result.revisions, result.cautions["cap_floor"]) == ({}, ("01",))


def test_half_of_a_half_is_three_tenths_and_the_next_review_restores_the_plan():
    assert entering(120).review(choice("halve", "01")).holdings["01"] == holding("01", "0.3", planned="0.5")
    world = weighing("3", "0.3", planned="0.5")
    assert world.review().holdings["01"] == holding("01", "0.5")
    assert world.review(choice("defer", "01")).revisions == {}


def test_a_factor_is_halved_once_and_a_tenth_not_at_all():
    with pytest.raises(Refusal, match="already halved"):
        entering(120).review(choice("halve", "01"), choice("halve", "01"))
    assert ("halve", "01") not in entering(600).review().options


def test_halving_a_stock_that_is_then_dropped_leaves_no_trace():
    assert entering(120).review(choice("halve", "01"), choice("drop", "01")).outcome.changes == ()


def test_a_correction_that_only_adjusts_a_factor_needs_five_days():
    world, adjust = entering(120), choice("adjust", "01", factor="0.3")
    rules, timing = world.index.reviews, world.review().outcome.timing
    assert rules.correction_timing(world.situation, timing, [adjust]).announce_by == day("2026-03-25")
    assert rules.correction_timing(world.situation, timing, [adjust, choice("drop", "01")]) == timing


def test_a_factor_adjusted_after_a_price_swing_stays_halved():
    result = entering(120).review(choice("halve", "01"), choice("adjust", "01", factor="0.3"))
    assert result.holdings["01"] == holding("01", "0.2", planned="0.3")


@pytest.mark.parametrize(("on", "paf"), [("2026-01-30", "0.2"), ("2026-04-01", "0.6"), ("2026-04-02", "0.2")])
def test_the_entry_price_is_divided_by_a_split_up_to_the_effective_date(on, paf):
    world = entering(300)
    world.act("01", "split", on, "3")
    assert world.review().holdings["01"].factor == Decimal(paf)


def test_a_split_announced_after_the_base_date_counts_only_once_staff_take_it_in():
    world = entering(300)
    world.act("01", "split", "2026-03-30", "3", announced="2026-02-10")
    unseen, seen = world.review(), world.review(choice("late_splits"))
    assert (unseen.holdings["01"].factor, unseen.cautions["late_splits"]) == (Decimal("0.2"), ("01",))
    assert ("late_splits", "") in unseen.options
    assert seen.holdings["01"].factor == Decimal("0.6")
    assert "late_splits" not in seen.cautions


def test_the_list_shows_a_coming_split_without_proposing_it():
    world = weighing("3")
    world.act("01", "split", "2026-03-30", "2")
    world.act("02", "split", "2026-03-30", "1.2")
    result = world.review()
    assert (result.holdings["01"].factor, result.holdings["02"].factor, result.revisions) == (2, 1, {})


@pytest.mark.parametrize(("announced", "is_decided"), [(None, False), (None, True), ("2026-02-10", True)])
def test_a_cap_step_starts_from_the_factor_after_a_split_counted_once(announced, is_decided):
    world = weighing("15")
    world.act("01", "split", "2026-03-30", "5", announced)
    if is_decided:
        world.decide("2026-03-30", "factor", "01", "5")
    result = world.review()
    (change,) = result.outcome.changes
    assert (change.previous, change.holding) == (holding("01", "5"), holding("01", "5", "0.9"))
    assert result.tables["weights"][0]["uncapped"] == "15.00"


def test_a_stock_that_has_gone_is_not_capped():
    world = weighing("15")
    world.decide("2026-03-02", "delete", "01")
    assert world.review().revisions == {}


def test_a_cap_change_can_come_in_steps_that_follow_a_split():
    world = weighing("15", "8")
    world.act("01", "split", "2026-05-28", "2")
    steps = (
        choice("phase", "01", ratio="0.925", until="2026-06-01"),
        choice("phase", "01", ratio="0.95", until="2026-05-01"),
    )
    result = world.review(*steps)
    assert [(str(change.date), change.holding) for change in result.outcome.changes] == [
        ("2026-04-01", holding("01", "8", "0.95")),
        ("2026-05-01", holding("01", "8", "0.925")),
        ("2026-06-01", holding("01", "16", "0.9")),
    ]
    assert result.holdings["01"] == holding("01", "8", "0.95")


@pytest.mark.parametrize(
    ("ratio", "until"),
    [
        ("0.9", "2026-05-01"),
        ("1", "2026-05-01"),
        ("0.95", "2026-04-01"),
        ("0.95", "2026-05-05"),
        ("0.95", "2026-10-01"),
    ],
)
def test_a_step_lies_on_the_way_and_on_a_business_day_before_the_next_review(ratio, until):
    with pytest.raises(Refusal, match="Each step"):
        weighing("15", "8").review(choice("phase", "01", ratio=ratio, until=until))


@pytest.mark.parametrize(("ratio", "ratios_after"), [(None, []), ("2", [Decimal("0.8")])])
def test_a_preview_takes_a_decided_cap_as_in_force_unless_a_split_comes_first(ratio, ratios_after):
    world = weighing("10.5", base="2026-03-18")
    world.act("01", "split", "2026-03-30", ratio or "1")
    world.decide("2026-04-01", "factor", "01", ratio or "1", "0.9")
    changes = world.index.reviews.preview(world.situation, world.base).changes
    assert [each.holding.capping_ratio for each in changes] == ratios_after


def test_a_cap_change_that_overlooks_a_late_split_is_flagged_until_staff_take_it_in():
    world = nikkei("TTT TFF", cap_threshold="0.3")
    world.hold("01", "3")
    for code in ("01", "02"):
        world.act(code, "split", "2026-04-01", "2", announced="2026-02-10")
    unseen, seen = world.review(), world.review(choice("late_splits"))
    assert (unseen.cautions["late_splits"], ("late_splits", "") in unseen.options) == (("01",), True)
    assert (seen.holdings["01"], "late_splits" in seen.cautions) == (holding("01", "6", "0.9"), False)
