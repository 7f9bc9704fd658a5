from decimal import Decimal
from fractions import Fraction

import pytest

from calculation.facts import Facts
from calculation.records import Classification, Designation, DesignationKind, Market
from tests.calculation.levels.made_up import action, daily, march, shares

LISTED = Classification(march(2), "1111", name="First", market=Market.PRIME, topix=True, listed_on=march(4))


def test_a_row_holds_from_its_date_and_an_empty_cell_leaves_the_earlier_value():
    facts = Facts((Classification(march(10), "1111", topix=False), LISTED))
    before, after = (facts.profile("1111", march(each)) for each in (9, 10))
    assert facts.profile("1111", march(1)) is None
    assert (before.topix, after.topix, after.name, after.market) == (True, False, "First", Market.PRIME)


@pytest.mark.parametrize(
    "ending",
    [
        *({"actions": (action("1111", kind, march(10)),)} for kind in ("delisting", "merger", "share_transfer")),
        {"classifications": (LISTED, Classification(march(10), "1111", market=Market.DELISTED))},
    ],
)
def test_a_stock_is_listed_from_its_listing_up_to_the_eve_of_its_delisting(ending):
    facts = Facts(**{"classifications": (LISTED,)} | ending)
    assert [facts.is_listed("1111", march(each)) for each in (3, 4, 9, 10)] == [False, True, True, False]


def test_a_delisting_does_not_end_a_later_listing_under_the_same_code():
    assert Facts((LISTED,), actions=(action("1111", "delisting", march(3)),)).is_listed("1111", march(4))


@pytest.mark.parametrize("kind", DesignationKind)
def test_a_designation_other_than_supervision_excludes_up_to_the_eve_of_its_lifting(kind):
    facts = Facts(designations=(Designation("1111", kind, march(4), march(6)),))
    excluded = [each for each in range(3, 8) if facts.exclusion("1111", march(each))]
    assert excluded == ([] if kind == DesignationKind.SUPERVISION else [4, 5])


def test_a_share_count_goes_through_the_splits_and_rights_issues_dated_after_its_row():
    facts = Facts(
        shares=(shares("1111", 1001, march(3)), shares("1111", day=march(5), free_float=0.5)),
        actions=(
            action("1111", "split", march(3), ratio=10),
            action("1111", "split", march(4), ratio=1.1),
            action("1111", "rights", march(6), ratio=0.25, price=1),
        ),
    )
    counts = [facts.share_count("1111", march(each)) for each in (2, 3, 5, 6)]
    assert counts == [None, 1001, Decimal("1101.1"), Decimal("1376.375")]


def test_topix_shares_carry_each_factor_until_it_is_restated():
    rows = (
        shares("1111", 1001, march(2)),
        shares("1111", day=march(3), free_float=0.5, liquidity_factor=0.75),
        shares("1111", day=march(4), free_float=0.2, cap_ratio=0.9, transition_factor=0.1),
    )
    index_shares = [Facts(shares=rows).topix_shares("1111", march(each)) for each in (1, 2, 3, 4)]
    assert index_shares == [None, 1001, Decimal("375.375"), Decimal("13.5135")]


def test_a_split_ratio_leaves_out_its_first_day_and_what_is_not_yet_announced():
    splits = (
        action("1111", "split", march(2), ratio=7),
        action("1111", "split", march(5), ratio=2),
        action("1111", "split", march(6), ratio=3, announced_on=march(3)),
    )
    facts = Facts(actions=splits)
    assert [facts.split_ratio("1111", march(2), march(6), known_on=march(each)) for each in (2, 3)] == [2, 6]


@pytest.mark.parametrize(
    ("kind", "terms", "price"),
    [
        ("split", {"ratio": 3}, Fraction(1000, 3)),
        ("rights", {"ratio": 0.5, "price": 100}, 700),
        ("spin_off", {"ratio": 0.5, "price": 300}, 850),
        ("merger", {"ratio": 2}, 1000),
    ],
)
def test_without_a_trade_the_price_is_the_last_one_taken_ex_rights(kind, terms, price):
    facts = Facts(actions=(action("1111", kind, march(3), **terms),), prices=daily({"1111": [1000, None, 5]}))
    assert [facts.price("1111", march(each)) for each in (1, 2, 3, 4)] == [None, 1000, price, 5]
