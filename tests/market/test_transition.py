"""TOPIX's transition, from JPX's list of codes to the index shares."""

from datetime import date
from decimal import Decimal

import pytest

from calculation.registry import TRANSITION_INDEX
from reviews.core import jobs
from reviews.market.forms.transition import ScheduleForm
from reviews.market.known import load_facts
from reviews.market.loading import import_tables
from reviews.market.models import Import, Upload
from tests.market.helpers import doubts
from tests.support.editions import amend

SCHEDULE, STOP = "/data/transition/schedule/", "/data/transition/stop/"
REMOVAL = date(2028, 7, 31)


@pytest.fixture
def market(securities, travel):
    travel("2026-10-09T10:00")
    import_tables(
        securities="date,code,market,topix\n2020-01-06,3333,standard,no\n",
        shares="date,code,shares\n2020-01-06,1111,8000\n2020-01-06,2222,8000\n",
    )


def generate(client, codes="1111 2222", announced_on="2026-10-07"):
    page = client.post(SCHEDULE, {"codes": codes, "announced_on": announced_on}, follow=True)
    jobs.run_queued()
    return page


def import_schedule(client):
    generate(client)
    upload = Upload.objects.latest("pk")
    client.post(f"{upload.get_absolute_url()}import/", {"fingerprint": upload.preview.fingerprint})
    jobs.run_queued()


def stop(client, codes):
    typed = {"codes": codes, "reason": "JPX's re-evaluation"}
    fingerprint = client.post(STOP, typed).context["fingerprint"]
    return client.post(STOP, typed | {"fingerprint": fingerprint}, follow=True)


def test_a_list_of_codes_becomes_seven_steps_and_a_removal(market, as_staff):
    import_schedule(as_staff)

    facts = load_facts()
    steps = facts.shares_of("1111")[1:]
    assert [(str(row.date), facts.topix_shares("1111", row.date)) for row in steps] == [
        ("2026-10-30", 7000),
        ("2027-01-29", 6000),
        ("2027-04-30", 5000),
        ("2027-07-30", 4000),
        ("2027-10-29", 3000),
        ("2028-01-31", 2000),
        ("2028-04-28", 1000),
    ]
    assert [facts.profile("1111", day).topix for day in (date(2028, 7, 28), REMOVAL)] == [True, False]
    assert {row.announced_on for row in (*steps, facts.classifications_of("1111")[-1])} == {date(2026, 10, 7)}
    assert doubts() == []
    page = as_staff.get("/data/transition/?q=aoi")
    assert [(line.code, line.factor, line.removal) for line in page.context["page"]] == [("1111", 1, REMOVAL)]


def test_an_edition_that_starts_by_the_first_step_sets_the_steps_and_the_stop(market, as_staff):
    steps = {"first_date": "2026-11-30", "first_factor": "0.8", "step": "0.3", "months": 2, "stop_factor": "0.8"}
    amend(TRANSITION_INDEX, date(2026, 10, 30), **{f"transition_{key}": value for key, value in steps.items()})
    import_schedule(as_staff)
    stop(as_staff, "2222")

    facts = load_facts()
    assert [(str(row.date), facts.topix_shares("1111", row.date)) for row in facts.shares_of("1111")[1:]] == [
        ("2026-11-30", 6400),
        ("2027-01-29", 4000),
        ("2027-03-31", 1600),
    ]
    assert [facts.profile(code, date(2027, 5, 31)).topix for code in ("1111", "2222")] == [False, True]
    assert facts.topix_shares("2222", REMOVAL) == 6400


def test_a_stop_that_would_leave_steps_of_an_earlier_schedule_is_refused(market, as_staff):
    import_schedule(as_staff)
    amend(TRANSITION_INDEX, transition_months=6)
    assert "schedule does not have: 1111" in as_staff.post(STOP, {"codes": "1111", "reason": "JPX"}).text


def test_nothing_is_stored_before_the_preview_and_a_stock_outside_topix_is_named(market, as_staff):
    before = Import.objects.count()
    assert "no longer in TOPIX, so they get no schedule: 3333" in generate(as_staff, "1111 3333").text
    assert [tally.new for tally in Upload.objects.get().preview.report.tallies] == [1, 7]
    assert Import.objects.count() == before


@pytest.mark.parametrize(
    ("codes", "announced_on", "cause"),
    [
        ("1111 9999", "2026-10-07", "no list of securities: 9999"),
        ("3333", "2026-10-07", "None of these"),
        ("1111", "2026-11-02", "later than the first step"),
        ("1111\n222", "2026-10-07", "Line 2"),
        ("1111 2222 33x", "2026-10-07", "Line 1"),
        ("Code", "2026-10-07", "at least one code"),
    ],
)
def test_a_bad_list_is_refused_with_its_cause(market, as_staff, codes, announced_on, cause):
    assert cause in generate(as_staff, codes, announced_on).text
    assert not Upload.objects.exists()


@pytest.mark.parametrize(
    "pasted",
    ["1111,285A", "１１１１、285a", "11110\r\n\r\n285A.T\n1111", 'No\tコード\t銘柄名\n1\t1111\t3COM Ltd\n2,"285A",葵'],
)
def test_codes_are_read_as_people_paste_them(pasted):
    form = ScheduleForm({"codes": pasted, "announced_on": "2026-10-07"})
    assert (form.errors, form.cleaned_data["codes"]) == ({}, ["1111", "285A"])


def test_a_stopped_stock_stays_at_half_and_keeps_its_other_facts(market, as_staff):
    import_tables(shares="date,code,free_float,announced_on\n2027-10-29,1111,0.5,2027-10-07\n")
    import_schedule(as_staff)
    assert load_facts().shares_of("1111")[5].announced_on == date(2027, 10, 7)

    assert "at 0.5 for 1111" in stop(as_staff, "1111").text

    facts = load_facts()
    assert [(facts.topix_shares(code, REMOVAL), facts.profile(code, REMOVAL).topix) for code in ("1111", "2222")] == [
        (Decimal(8000 * 0.5 * 0.5), True),
        (1000, False),
    ]
    assert as_staff.get("/data/transition/").context["stopped"] == 1
    assert "nothing to stop: 1111" in as_staff.post(STOP, {"codes": "1111", "reason": "Again"}).text
    assert "have been stopped: 1111" in generate(as_staff).text


def test_only_the_previewed_stop_is_recorded(market, as_staff):
    import_schedule(as_staff)
    fingerprint = as_staff.post(STOP, {"codes": "1111", "reason": "JPX"}).context["fingerprint"]
    page = as_staff.post(STOP, {"codes": "2222", "reason": "JPX", "fingerprint": fingerprint})
    assert "The preview has changed" in page.text
    assert not Import.objects.filter(kind=Import.Kind.ENTRY).exists()


@pytest.mark.parametrize(
    ("topix", "shares", "warned"), [("yes", 4000, False), ("yes", 5000, True), ("no", 5000, False)]
)
def test_a_spin_off_that_joins_topix_should_have_the_parents_shares_times_the_ratio(market, topix, shares, warned):
    import_tables(
        securities=f"date,code,market,topix\n2026-12-03,4444,prime,{topix}\n",
        shares=f"date,code,shares\n2026-12-03,4444,{shares}\n",
        actions="code,action,date,ratio,price,new_code,new_listing_date\n1111,spin_off,2026-12-01,0.5,90,4444,2026-12-03\n",
    )
    assert doubts() == ([("spun_off_shares", "4444")] if warned else [])
