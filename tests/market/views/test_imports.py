from datetime import date

import pytest

from reviews.market.known import load_facts
from reviews.market.loading import import_tables
from reviews.market.models import SuggestedSplit
from tests.market.helpers import ALERT, closes, delivery, doubts, listed_issues

pytestmark = pytest.mark.usefixtures("securities")
JQUANTS = """Date,Code,O,H,L,C,Vo,Va,AdjFactor,AdjC
2025-06-03,11110,100,100,100,100,10,1000,1.0,80
2025-06-04,11110,80,80,80,80,10,800,0.8,80
"""


def test_a_revert_is_previewed_and_then_recorded(as_staff):
    url = f"{import_tables(designations=ALERT).get_absolute_url()}revert/"
    assert "1111 alert 2025-06-03" in as_staff.get(url).text
    assert "Wrong list" in as_staff.post(url, {"reason": "Wrong list"}, follow=True).text
    assert load_facts().designations == ()
    assert "already been reverted" in as_staff.get(url).text


def test_warnings_are_listed_by_kind(as_staff):
    import_tables(prices=closes(100, None, 50))
    assert "fits a split" in as_staff.get("/data/warnings/").text
    assert "No stock has a price" in as_staff.get("/data/warnings/?kind=missing_days").text


def test_an_adjustment_factor_becomes_a_split_only_when_staff_confirm_it(as_staff):
    delivery(quotes=JQUANTS).store()
    assert (load_facts().actions, doubts()) == ((), [("suggested_split", "1111")])
    assert "Confirm the split" in as_staff.get("/data/to-confirm/").text
    as_staff.post(f"/data/to-confirm/splits/{SuggestedSplit.objects.get().pk}/")
    assert (str(load_facts().actions[0].ratio), doubts()) == ("1.25", [])


def test_a_dismissed_split_does_not_come_back_with_the_same_file(as_staff):
    delivery(quotes=JQUANTS).store()
    as_staff.post(f"/data/to-confirm/splits/{SuggestedSplit.objects.get().pk}/dismiss/")
    delivery(quotes=JQUANTS).store()
    assert (load_facts().actions, doubts()) == ((), [])


def test_only_the_ticked_absences_are_confirmed(as_staff):
    delivery(data_j=listed_issues(20250630, 3333, 4444)).store()
    assert "Stocks absent from a complete list: 2." in as_staff.get("/data/").text
    page = as_staff.post("/data/to-confirm/absences/", {"absence": ["listing-2222"]}, follow=True)
    assert [absence.code for absence in page.context["absences"]] == ["1111"]
    assert not load_facts().is_listed("2222", date(2025, 6, 30))
