from datetime import date

import pytest
from django.utils.html import escape

from calculation.facts import Facts
from calculation.nikkei225.review_parameters import SAME_SECTOR_SWAP
from calculation.registry import INDICES
from calculation.situation import Situation
from reviews.indices.editions import adopt_edition, approve_edition, edition_in_force, enter_edition
from reviews.indices.models import RuleEdition

NEW = "/rules/editions/new/?index=nikkei225"
ADOPTION = ("/rules/editions/adopt/?index=nikkei225", {"name": "nikkei225-2026-10"})
NIKKEI, OCTOBER = INDICES["nikkei225"], date(2026, 10, 1)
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


def test_an_administrator_adopts_the_ready_made_edition_in_one_step(as_role):
    assert "Adopt this edition" not in as_role("staff").get("/rules/").text
    assert "Adopt this edition" in as_role("administrator").get("/rules/").text
    page = as_role("administrator").post(*ADOPTION, follow=True)
    assert "7 sectors" in page.text
    assert {(line.label.split(": ")[-1], line.after, line.basis) for line in page.context["differences"]} >= {
        ("Information and Communications", "Information and Communications", "Checked against published results"),
        ("Unused places go to optional swaps within a sector", "Yes", "Assumed"),
    }
    assert "already waiting" in as_role("administrator").post(*ADOPTION, follow=True).text
    assert not edition_in_force(NIKKEI, OCTOBER)[SAME_SECTOR_SWAP]

    as_role("approver").post(f"/rules/editions/{RuleEdition.objects.get().pk}/approve/")

    as_if = NIKKEI.as_if_adopted(Situation(Facts()), "nikkei225-2026-10")
    assert edition_in_force(NIKKEI, OCTOBER) == as_if.edition(OCTOBER)
    page = as_role("administrator").post(*ADOPTION, follow=True)
    assert "already adopted" in page.text
    assert "Adopt this edition" not in page.text


def test_adopting_keeps_the_offices_earlier_map_and_refuses_to_go_under_a_later_one(as_role, cast):
    def amend(day, sector):
        edition = enter_edition(cast["administrator"], NIKKEI, day, {"sector_map": {"Gas": sector}}, "Memo")
        approve_edition(cast["approver"], edition)

    amend(date(2026, 4, 1), "Materials")
    adopted = adopt_edition(cast["administrator"], NIKKEI, "nikkei225-2026-10")
    assert adopted.values["sector_map"]["Gas"] == "Materials"
    amend(date(2027, 4, 1), "Financials")
    assert "would undo this one" in as_role("administrator").post(*ADOPTION, follow=True).text


def test_an_edition_adds_an_industry_and_a_sector_in_both_languages(as_role, cast):
    client = as_role("administrator")
    form = client.get(NEW).context["form"]
    typed = {
        field_for(form, "Air Transport"): "先端",
        field_for(form, "Communications"): "ICT",
        field_for(form, "5250 Information & Communication"): "情報通信",
        "new-sector_map-0-entry": "宇宙開発",
        "new-sector_map-0-value": "frontier",
    }
    for number, names in enumerate([("Space", "宇宙開発"), ("Frontier", "先端"), ("ICT", "情報通信")]):
        typed[f"new-japanese_names-{number}-entry"], typed[f"new-japanese_names-{number}-value"] = names
    assert "Fill in both" in client.post(NEW, BASICS | typed | {"new-sector_map-0-value": ""}).text
    assert "8 sectors" in client.post(NEW, BASICS | typed, follow=True).text

    edition = RuleEdition.objects.get()
    sector_map = edition.values["sector_map"]
    assert (sector_map["Space"], sector_map["Air Transport"]) == ("Frontier", "Frontier")
    assert sector_map["Communications"] == edition.values["provisional_sectors"]["5250"]
    approve_edition(cast["approver"], edition)
    entry = as_role("staff").get("/data/securities/new/", headers={"Accept-Language": "ja"}).text
    assert '<option value="Space">宇宙開発</option>' in entry
