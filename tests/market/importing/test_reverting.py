from datetime import date

import pytest

from calculation.messages import Refusal
from reviews.market.importing import entries
from reviews.market.importing.reverting import revert
from reviews.market.importing.tables import ACTIONS
from reviews.market.known import load_facts
from reviews.market.loading import import_tables
from reviews.market.models import Action, Security
from tests.market.helpers import SPLIT, closes, doubts

pytestmark = pytest.mark.usefixtures("securities")
JUNE_3 = date(2025, 6, 3)


def test_a_revert_is_a_recorded_import_that_restores_facts_and_warnings(staff):
    import_tables(actions=SPLIT, prices=closes(100, 101))
    wrong = import_tables(
        actions=SPLIT.replace(",2\n", ",3\n"), prices=closes(100, 10100), securities="date,code,name\n2025-01-06,3333,X"
    )
    assert doubts()
    undoing = revert(staff, wrong, "Wrong file")
    assert (undoing.reverts, undoing.reason, doubts()) == (wrong, "Wrong file", [])
    assert (load_facts().actions[0].ratio, load_facts().price("1111", JUNE_3)) == (2, 101)
    assert load_facts(wrong.pk).price("1111", JUNE_3) == 10100
    assert not Security.objects.filter(code="3333").exists()


def test_prices_that_came_later_in_the_same_month_stay(staff):
    wrong = import_tables(prices=closes(100, 101))
    import_tables(prices=closes(200, code="2222"))
    revert(staff, wrong, "Wrong file")
    assert [load_facts().price(code, JUNE_3) for code in ("1111", "2222")] == [None, 200]


@pytest.mark.parametrize(
    ("table", "first", "second"),
    [("actions", SPLIT, SPLIT.replace(",2\n", ",3\n")), ("prices", closes(100), closes(101))],
    ids=["rows", "prices"],
)
def test_an_import_that_a_later_one_corrected_waits_for_that_ones_revert(staff, table, first, second):
    earlier, later = import_tables(**{table: first}), import_tables(**{table: second})
    with pytest.raises(Refusal, match="Revert that import first"):
        revert(staff, earlier, "Wrong file")
    revert(staff, later, "Wrong file")
    revert(staff, earlier, "Wrong file")
    assert (load_facts().actions, load_facts().prices.last_day) == ((), None)


def test_a_fact_that_staff_moved_to_another_date_stops_the_revert(staff):
    loaded = import_tables(actions=SPLIT)
    split = Action.objects.get()
    entries.correct(staff, ACTIONS, split, split.values | {"date": JUNE_3}, "Brought forward")
    with pytest.raises(Refusal, match="Revert that import first"):
        revert(staff, loaded, "Wrong file")


def test_an_import_is_reverted_once_and_the_revert_can_be_reverted(staff):
    loaded = import_tables(actions=SPLIT)
    undoing = revert(staff, loaded, "Wrong file")
    with pytest.raises(Refusal, match="already been reverted"):
        revert(staff, loaded, "Twice")
    revert(staff, undoing, "It was right")
    assert load_facts().actions == load_facts(loaded.pk).actions
