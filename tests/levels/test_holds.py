from datetime import date

import pytest
from django.urls import reverse

from calculation.messages import Refusal
from reviews.committee.agenda import chores_for
from reviews.core import jobs
from reviews.core.models import AuditEntry
from reviews.levels import holds
from reviews.levels.models import Hold
from reviews.levels.official import level_situation, scrutiny_for_publishing
from reviews.market.loading import import_tables

from .conftest import NIKKEI, levels, load_and_close, march, prices


@pytest.fixture
def held(taken_over):
    load_and_close(prices=prices(4, 110, 20_000, 300) + prices(5, 110, 20_000, 300))
    return Hold.objects.standing().get()


def test_a_price_a_hundred_times_too_high_holds_the_close_until_it_is_mended(held):
    assert (held.date, max(levels())) == (march(4), 3)
    load_and_close(prices=prices(4, 110, 200, 300) + prices(5, 110, 200, 300))
    assert (levels()[5], Hold.objects.standing().count()) == ("305.00", 0)


def test_staff_see_the_cause_and_release_it_with_a_reason(held, staff, cast):
    assert "2222 moved from ¥200 to ¥20000" in staff.get(reverse("levels:closes")).text
    assert "2026-03-04" in str(chores_for(cast["staff"])[0].what)
    staff.post(reverse("levels:release"), {"holds": held.pk, "reason": "A takeover <bid>"})
    jobs.run_queued()
    assert levels()[5] == "10205.00"
    assert AuditEntry.objects.get(action="hold.released").actor == cast["staff"]
    assert "A takeover &lt;bid&gt;" in staff.get(reverse("levels:closes")).text


def test_a_held_closes_page_gives_its_figures_its_stocks_and_each_role_its_step(closed, client, cast):
    import_tables(by=cast["staff"], prices=prices(6, 121, 216, 250))
    jobs.run_queued()
    hold = Hold.objects.standing().get()

    def page_for(role):
        client.force_login(cast[role])
        return client.get(hold.get_absolute_url()).text

    shown = ("320.18", "+19.63", "300.55", "Company 2222", "+20.00%", "Correct the price", "Request the release")
    assert [text for text in shown if text not in page_for("staff")] == []
    client.post(reverse("levels:release"), {"holds": hold.pk, "reason": "A takeover bid"})
    assert 'name="reason"' not in page_for("staff") + page_for("auditor")
    assert [text for text in ("A takeover bid", "Confirm the release") if text not in page_for("approver")] == []
    client.post(reverse("levels:release"), {"holds": hold.pk, "reason": "Seen on the exchange's site"})
    jobs.run_queued()
    assert "published at 320.18" in page_for("staff")


def test_a_release_needs_staff_a_reason_and_a_hold_that_still_stands(held, cast):
    with pytest.raises(Refusal, match="role"):
        holds.release(cast["committee"], [held.pk], "Fine")
    with pytest.raises(Refusal, match="reason"):
        holds.release(cast["staff"], [held.pk], " ")
    holds.release(cast["staff"], [held.pk], "Fine")
    with pytest.raises(Refusal, match="already ended"):
        holds.release(cast["staff"], [held.pk], "Fine")


def test_outsiders_learn_nothing_of_a_hold(held, client, cast):
    client.force_login(cast["analyst"])
    assert client.get(reverse("levels:closes")).status_code == 403
    for page in ("index", "constituents", "next_open", "ledger"):
        text = client.get(reverse(f"levels:{page}", args=["nikkei225"]), {"on": "2026-03-04"}).text
        assert "20,000" not in text
        assert "20000" not in text
        assert "Held" not in text


def test_a_past_business_day_without_prices_is_held_and_can_close_at_base_prices(taken_over, cast):
    load_and_close(prices=prices(5, 120, 200, 300))
    holds.release(cast["staff"], [Hold.objects.standing().get(date=march(4)).pk], "The exchange was down")
    jobs.run_queued()
    assert levels() == {2: "300.00", 3: "305.00", 4: "305.00", 5: "310.00"}


def test_missing_data_cannot_be_released(taken_over, cast):
    entrant = [{"index": "nikkei225", "date": march(3), "code": "4444", "change": "add", "factor": 1}]
    load_and_close(securities=[{"date": "2020-01-06", "code": "4444", "market": "prime"}], history=entrant)
    with pytest.raises(Refusal, match="4444 has no price"):
        holds.release(cast["staff"], [Hold.objects.get().pk], "Go on")


def test_a_list_loaded_before_its_opening_is_not_published_at_the_base_value(taken_over):
    load_and_close(constituents=[{"index": "bank-top10", "date": march(2), "code": "2222", "factor": 1000}])
    jobs.run_queued()
    assert Hold.objects.standing().filter(index="bank-top10", key="base-value").exists()


def test_an_unpublished_review_holds_its_effective_date(office):
    situation = level_situation(NIKKEI)
    (doubt,) = scrutiny_for_publishing(NIKKEI, situation, date(2026, 4, 1)).overdue
    assert (doubt.date, doubt.key) == (date(2026, 4, 1), "unpublished:2026-01-30")
    assert not scrutiny_for_publishing(NIKKEI, situation, march(31)).overdue
