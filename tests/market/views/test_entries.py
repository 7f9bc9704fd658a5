from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from reviews.market.known import load_calendar, load_facts
from reviews.market.loading import import_tables
from reviews.market.models import Action, Classification
from tests.market.helpers import ALERT, SPLIT

pytestmark = pytest.mark.usefixtures("securities")
ALERT_FORM = {"code": "１１１１", "designation": "alert", "designated_on": "2025-06-03"}


def test_a_designation_typed_into_the_form_is_listed(as_staff):
    page = as_staff.post("/data/designations/new/", ALERT_FORM, follow=True)
    assert "Aoi Steel" in page.text
    assert load_facts().exclusion("1111", date(2025, 6, 3))


def test_an_unknown_code_is_pointed_out_at_once(as_staff):
    page = as_staff.post("/data/designations/new/", ALERT_FORM | {"code": "1112"}, follow=True)
    assert "in no list of securities" in page.text


@pytest.mark.parametrize("ratio", ["", "-2"])
def test_a_fault_is_shown_at_its_field(as_staff, ratio):
    page = as_staff.post(
        "/data/actions/new/", {"code": "1111", "action": "split", "date": "2025-06-04", "ratio": ratio}
    )
    assert list(page.context["form"].errors) == ["ratio"]


def test_a_closure_and_an_opening_can_be_typed(as_staff):
    as_staff.post("/data/closures/new/", {"date": "2025-06-03", "kind": "closure"})
    opening = {"index": "nikkei225", "date": "2025-06-02", "divisor": "29.83110217"}
    assert "29.83110217" in as_staff.post("/data/openings/new/", opening, follow=True).text
    assert not load_calendar().is_business_day(date(2025, 6, 3))


def test_a_correction_starts_from_the_stored_row_and_needs_a_reason(as_staff):
    url = f"/data/securities/{Classification.objects.get(code='1111').pk}/correct/"
    typed = as_staff.get(url).context["form"].initial | {"market": "standard"}
    assert list(as_staff.post(url, typed).context["form"].errors) == ["reason"]
    as_staff.post(url, typed | {"reason": "Moved"})
    profile = load_facts().profile("1111", date(2025, 1, 6))
    assert (profile.market, profile.topix, profile.name_ja) == ("standard", True, "葵製鋼")


def test_a_cancelled_fact_keeps_its_page_and_the_reason(as_staff):
    import_tables(actions=SPLIT)
    split = Action.objects.get()
    as_staff.post(f"/data/actions/{split.pk}/cancel/", {"reason": "Called off"})
    page = as_staff.get(f"/data/facts/{split.ref}/", follow=True)
    assert "No longer on file" in page.text
    assert "Called off" in page.text


def test_a_list_is_searched_by_code_or_either_name(as_staff):
    for words in ("22", "kiri", "桐"):
        assert [row.code for row in as_staff.get("/data/securities/", {"q": words}).context["page"]] == ["2222"]


def test_an_auditor_reads_but_cannot_enter(client, cast):
    import_tables(designations=ALERT)
    client.force_login(cast["auditor"])
    assert "Enter a designation" not in client.get("/data/designations/").text
    assert client.post("/data/designations/new/", ALERT_FORM).status_code == 403


@pytest.mark.parametrize("url", ["/data/", "/data/actions/", "/data/warnings/"])
def test_queries_do_not_grow_with_rows(as_staff, url):
    def queries_after(codes):
        for code in codes:
            import_tables(actions=SPLIT.replace("1111", code))
        with CaptureQueriesContext(connection) as queries:
            as_staff.get(url)
        return len(queries)

    assert queries_after(["3001"]) >= queries_after(["3002", "3003"])
