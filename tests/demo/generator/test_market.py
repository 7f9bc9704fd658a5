from datetime import date

import numpy as np
import pyarrow as pa
import pytest

from calculation.messages import Refusal
from calculation.records import Designation, Dividend, Market
from reviews.demo.generator import cast
from reviews.demo.generator.dates import EVE, LAST_DAY, TODAY
from reviews.demo.generator.market import SMALL, Size, generate
from reviews.demo.generator.names import invent_codes, invent_names
from reviews.demo.generator.size import MOST_COMPANIES


def test_the_same_seed_gives_the_same_market_and_another_seed_another(market):
    first, again, other = market.delivery(), generate(SMALL).delivery(), generate(SMALL, seed=1).delivery()
    assert (first.records, first.prices, first.openings) == (again.records, again.prices, again.openings)
    assert first.prices != other.prices


def test_the_size_is_the_number_of_prime_stocks_listed_today(market):
    facts = market.delivery().facts()
    listed = [each for each in facts.profiles(TODAY) if facts.is_listed(each.code, TODAY)]
    assert [each.market for each in listed] == [Market.PRIME] * SMALL.stocks


@pytest.mark.parametrize("size", [{"stocks": 519}, {"stocks": MOST_COMPANIES + 1}, {"since": date(2026, 1, 5)}])
def test_a_size_in_which_the_story_cannot_happen_is_refused(size):
    with pytest.raises(Refusal, match="520 to 20000 stocks"):
        Size(**size)


def test_no_two_parts_are_played_by_one_company():
    assert len({part.place for part in cast.PARTS}) == len(cast.PARTS)


def test_names_and_codes_stay_unique_in_the_largest_market():
    industries, rng = ["Services", "Retail", "Chemicals", "Foods", "Machinery"] * 4_000, np.random.default_rng(1)
    english, japanese = zip(*invent_names(industries, rng), strict=True)
    assert len(set(english)) == len(set(japanese)) == len(set(invent_codes(industries, rng))) == MOST_COMPANIES


def test_every_bar_lies_between_its_low_and_its_high(market):
    bars = market.delivery(LAST_DAY).prices.to_pandas()
    assert (bars.low > 0).all()
    assert bars.open.between(bars.low, bars.high).all()
    assert bars.close.between(bars.low, bars.high).all()
    assert (bars.value / bars.volume).between(bars.low, bars.high).all()


def test_deliveries_one_after_another_add_up_to_one_of_the_whole_span(market):
    middle = date(2026, 4, 15)
    early, late, whole = market.delivery(middle), market.delivery(EVE, after=middle), market.delivery(EVE)
    assert pa.concat_tables([early.prices, late.prices]) == whole.prices
    assert set(whole.records) <= {*early.records, *late.records}
    assert (early.openings, late.openings) == (whole.openings, {})


def test_nothing_is_delivered_before_it_is_known(market):
    day = date(2026, 9, 8)
    records = market.delivery(day).records
    assert max(each.designated_on for each in records if isinstance(each, Designation)) <= day
    assert max(each.announced_on for each in records if isinstance(each, Dividend) and each.actual) <= day
    assert max(market.delivery(day).prices["date"].to_pylist()) == day
