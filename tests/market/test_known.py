import hashlib
import io
from datetime import date
from decimal import Decimal

import pandas as pd
import pytest
from django.db import transaction

from calculation.records import Action, ActionKind, Market
from reviews.market.known import load_calendar, load_facts
from reviews.market.loading import import_tables
from reviews.market.models import PriceBlock
from tests.market.helpers import ALERT, SPLIT, closes

pytestmark = pytest.mark.usefixtures("securities")
JUNE_2 = date(2025, 6, 2)


def test_facts_come_back_as_the_calculations_own_records():
    import_tables(actions=[Action("1111", ActionKind.SPLIT, JUNE_2, Decimal("1.10"))], prices=closes(100.1))
    facts = load_facts()
    assert facts.actions == (Action("1111", ActionKind.SPLIT, JUNE_2, Decimal("1.10"), ref="1111-split-2025-06-02"),)
    assert facts.profile("1111", JUNE_2).market is Market.PRIME
    assert facts.prices.latest("1111", JUNE_2) == (JUNE_2, Decimal("100.1"))


def test_an_earlier_import_still_gives_what_was_known_then():
    first = import_tables(actions=SPLIT, prices=closes(100))
    import_tables(actions=SPLIT.replace(",2\n", ",3\n"), prices=closes(101))
    assert (load_facts(first.pk).actions[0].ratio, load_facts(first.pk).price("1111", JUNE_2)) == (2, 100)
    assert (load_facts().actions[0].ratio, load_facts().price("1111", JUNE_2)) == (3, 101)
    assert load_facts(0).codes == ()


def test_an_import_that_was_rolled_back_leaves_nothing_in_the_cache():
    with transaction.atomic():
        import_tables(prices=closes(100))
        assert load_facts().price("1111", JUNE_2) == 100
        transaction.set_rollback(True)
    import_tables(prices=closes(200))
    assert load_facts().price("1111", JUNE_2) == 200


def test_a_small_import_reloads_only_its_own_table(django_assert_num_queries):
    import_tables(prices=closes(100))
    before = load_facts()
    import_tables(designations=ALERT)
    after = load_facts()
    assert after.prices is before.prices
    assert after.classifications is before.classifications
    with django_assert_num_queries(1):
        load_facts()


def test_closures_and_halts_reach_the_calendar():
    import_tables(closures="date,kind\n2025-06-03,closure\n2025-06-04,halt\n2025-01-01,closure\n")
    calendar = load_calendar()
    assert (calendar.closures, calendar.halts) == ({date(2025, 6, 3)}, {date(2025, 6, 4)})


def test_a_block_is_ordinary_parquet_named_by_its_hash():
    import_tables(prices=pd.DataFrame({"date": pd.to_datetime([JUNE_2]), "code": ["285A"], "close": [100.5]}))
    block = PriceBlock.objects.get()
    assert hashlib.sha256(block.content).hexdigest() == block.digest
    assert pd.read_parquet(io.BytesIO(block.content)).to_numpy().tolist() == [[JUNE_2, "285A", 100.5]]
