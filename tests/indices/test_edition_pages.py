from datetime import date

import pytest
from django.utils.html import escape

from calculation.registry import INDICES
from reviews.indices.editions import approve_edition, enter_edition
from reviews.indices.models import RuleEdition

NEW = "/rules/editions/new/?index=nikkei225"
BASICS = {"starts_on": "2026-10-01", "source": "<b>October</b> edition"}


@pytest.fixture
def as_role(client, cast):
    def as_role(role):
        client.force_login(cast[role])
        return client

    return as_role


@pytest.fixture
def edition(cast):
    return enter_edition(cast["administrator"], INDICES["nikkei225"], date(2026, 10, 1), {"top_rank": 70}, "Memo")


def field_for(form, label):
    return next(name for name, field in form.fields.items() if field.label == label)


@pytest.mark.parametrize("slug", INDICES)
def test_the_rules_page_shows_every_parameter_with_its_source(as_role, slug):
    page = as_role("auditor").get(f"/rules/?index={slug}").text
    for parameter in INDICES[slug].parameters.values():
        assert escape(str(parameter.label)) in page
        assert all(escape(entry.source) in page for entry in parameter.history)


def test_the_built_in_sources_are_translated(as_role):
    assert "算出要領 3(3)" in as_role("staff").get("/rules/", headers={"Accept-Language": "ja"}).text


def test_the_page_marks_the_value_in_force_on_the_day_asked(as_role):
    client = as_role("staff")
    assert "<strong>0.11</strong>" in client.get("/rules/?on=2024-04-01").text
    assert "<strong>0.11</strong>" not in client.get("/rules/?on=nonsense").text


def test_an_administrator_enters_an_edition_and_an_approver_approves_it(as_role):
    client = as_role("administrator")
    form = client.get(NEW).context["form"]
    typed = {field_for(form, "Communications"): "Information", field_for(form, "Gas"): "materials"}
    page = client.post(NEW, BASICS | typed | {"value-other_notice": "3"}, follow=True)
    edition = RuleEdition.objects.get()
    assert [(each.before, each.after) for each in page.context["differences"]] == [
        ("Technology", "Information"),
        ("Transportation and Utilities", "Materials"),
        ("1", "3"),
    ]
    assert "<b>October</b>" not in page.text
    assert "/approve/" not in page.text
    page = as_role("approver").post(f"/rules/editions/{edition.pk}/approve/", follow=True)
    assert "can no longer change" in page.text
    assert len(page.context["differences"]) == 3
    assert "7 sectors" in as_role("staff").get("/rules/").text


@pytest.mark.parametrize(
    ("slug", "typed", "stored"),
    [
        ("nikkei225", {"value-liquidity_reading": "daily_mean"}, {"liquidity_reading": "daily_mean"}),
        ("nikkei225", {"value-spin_offs_held": "false"}, {"spin_offs_held": False}),
        ("nikkei225", {"value-afternoon_close": "16:00"}, {"afternoon_close": "16:00:00"}),
        ("bank-top10", {"value-weight_cap": "0.30"}, {"weight_cap": "0.30"}),
        ("bank-top10", {"value-refill_below": "0"}, {"refill_below": 0}),
        ("ex-financials", {"value-financial_sectors": ["7050", "7100"]}, {"financial_sectors": ["7050", "7100"]}),
    ],
)
def test_every_kind_of_value_can_be_entered(as_role, slug, typed, stored):
    page = as_role("administrator").post(f"/rules/editions/new/?index={slug}", BASICS | typed, follow=True)
    assert (page.status_code, RuleEdition.objects.get().values) == (200, stored)


@pytest.mark.parametrize(("typed", "cause"), [({}, "Nothing differs"), ({"value-cap_threshold": "10"}, "less than")])
def test_a_refused_form_names_the_cause_and_keeps_what_was_typed(as_role, typed, cause):
    page = as_role("administrator").post(NEW, BASICS | typed).text
    assert cause in page
    assert "2026-10-01" in page
    assert not RuleEdition.objects.exists()


def test_self_approval_is_refused_on_the_page_too(as_role, edition):
    page = as_role("administrator").post(f"/rules/editions/{edition.pk}/approve/", follow=True)
    assert "someone else must approve" in page.text


def test_withdrawing_needs_a_reason_which_stays_on_record(as_role, edition):
    client, url = as_role("approver"), f"/rules/editions/{edition.pk}/withdraw/"
    assert "Give the reason" in client.post(url, follow=True).text
    assert "Withdrew the edition: Wrong rank" in client.post(url, {"reason": "Wrong rank"}, follow=True).text


def test_the_form_shows_the_latest_approved_value(as_role, cast, edition):
    approve_edition(cast["approver"], edition)
    assert "Latest value: 70" in as_role("administrator").get(NEW).text


def test_outsiders_and_unknown_indices_get_no_page(as_role, edition):
    assert as_role("analyst").get(edition.get_absolute_url()).status_code == 403
    assert as_role("staff").get(NEW).status_code == 403
    assert as_role("staff").get("/rules/?index=dow").status_code == 404
