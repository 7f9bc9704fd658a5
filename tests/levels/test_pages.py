from decimal import Decimal

import pytest
from django.urls import reverse

from calculation.registry import INDICES
from reviews.core import jobs
from reviews.levels.models import Hold
from reviews.market.loading import import_tables
from tests.support.desk import Office

from .conftest import CODES, levels, load_and_close, march, prices

TABS = ("index", "constituents", "next_open", "ledger")


def page(client, name, **query):
    return client.get(reverse(f"levels:{name}", args=["nikkei225"]), query)


def test_an_empty_desk_shows_every_page(db, staff):
    addresses = [reverse(f"levels:{name}") for name in ("list", "closes", "backtests")]
    addresses += [reverse(f"levels:{tab}", args=[slug]) for slug in INDICES for tab in (*TABS, "reconciliation")]
    assert {staff.get(address).status_code for address in addresses} == {200}
    assert staff.get(reverse("levels:index", args=["nasdaq"])).status_code == 404


def test_a_visitor_sees_the_level_the_contributors_and_the_sectors(closed, client):
    assert "300.55" in client.get(reverse("levels:list")).text
    context = page(client, "index", series="total_return", span="nonsense").context
    assert [(each.code, each.points) for each in context["risers"] + context["fallers"]] == [
        ("1111", 6),
        ("2222", Decimal("-5.45")),
    ]
    assert context["figure"]["data"][0]["y"][0] == 600
    assert str(context["sectors"][0].sector) == "Transportation and Utilities"


@pytest.mark.parametrize(
    ("day", "shown"),
    [
        ("2026-03-02", "33.3333%"),
        ("2026-12-01", "no published close"),
        ("2020-01-06", "No constituents"),
        ("x", "valid date"),
    ],
)
def test_the_constituents_of_any_date(closed, client, day, shown):
    assert shown in page(client, "constituents", on=day).text


def test_a_published_change_lifts_its_hold_and_is_linked_from_the_chart_and_the_ledger(
    closed, staff, cast, time_machine
):
    office = Office(cast)
    office.learn("nikkei225", actions=[{"code": "2222", "action": "split", "date": march(13), "ratio": "1.55"}])
    proposal = office.event("nikkei225")
    tab = staff.get(reverse("levels:pro_forma", args=[proposal.pk]))
    assert (tab.context["result"].new_divisor, tab.context["turnover"]) == (Decimal("1.81401362"), Decimal("0.7171"))
    office.publish(proposal).refresh_from_db()
    assert staff.get(reverse("levels:pro_forma", args=[proposal.pk])).context["result"] == tab.context["result"]
    time_machine.move_to("2026-03-13 08:00Z")
    load_and_close(
        prices=[row for day in (6, 9, 10, 11, 12) for row in prices(day, 121, 180, 250)] + prices(13, 121, 116, 250)
    )
    notice = reverse("announcements:for_decision", args=[proposal.decision_id])
    assert page(staff, "index").context["figure"]["data"][1]["customdata"] == [notice]
    assert notice in page(staff, "ledger").text


def test_a_change_that_nobody_published_holds_the_close(closed):
    load_and_close(
        actions=[{"code": "2222", "action": "split", "date": march(6), "ratio": 2}], prices=prices(6, 121, 90, 250)
    )
    assert (max(levels()), Hold.objects.get().key.startswith("unpublished:")) == (5, True)


def test_a_back_test_runs_as_a_job_for_insiders_only(closed, staff, cast):
    address = staff.post(reverse("levels:backtests"), {"index": "nikkei225", "first": "2026-03-04"}).url
    assert "Queued" in staff.get(address).text
    jobs.run_queued()
    assert "300.55" in staff.get(address).text
    assert b"2026-03-05,300.55,1.83333333" in staff.get(f"{address}levels.csv").content
    assert staff.get(f"{address}changes.csv").content.decode("utf-8-sig").startswith("date,code,change")
    staff.force_login(cast["analyst"])
    assert {staff.get(address + file).status_code for file in ("", "levels.csv", "changes.csv")} == {403}


def test_reconciliation_lists_each_day_and_stock_that_differs(closed, staff):
    stated = {"index": "nikkei225", "date": march(2)}
    import_tables(
        levels=[{**stated, "level": "300"}, {**stated, "date": march(3), "level": "305.01"}],
        weights=[
            {**stated, "code": code, "weight": weight}
            for code, weight in zip(CODES, ("0.1667", "0.3334"), strict=False)
        ],
        baskets=[{**stated, "fund": "1321", "code": code, "shares": 100} for code in CODES],
    )

    def differences(against):
        comparison = page(staff, "reconciliation", against=against).context["comparison"]
        return comparison.compared, [(each.key, each.difference) for each in comparison.differing]

    assert differences("") == (2, [(march(3), Decimal("-0.01"))])
    assert differences("2026-03-02") == (3, [("3333", None), ("2222", Decimal("-0.01"))])
    assert differences("2026-03-02-basket-1321") == (3, [])
