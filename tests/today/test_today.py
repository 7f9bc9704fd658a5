"""An afternoon on the page, and the mail about late prices."""

from datetime import date, time

import pytest
from django.core import mail

from calculation.registry import INDICES
from reviews.announcements.models import Subscription
from reviews.core import clock, jobs
from reviews.core.sweeps import sweep
from reviews.levels import published
from reviews.today.prices import prices_of, raise_alarm_if_late
from tests.arrivals.support import prices
from tests.faults.databases import tables_of_the_225
from tests.support.desk import Office
from tests.support.editions import amend

NIKKEI = INDICES["nikkei225"]


@pytest.fixture
def monday(cast, travel, client):
    """The 225 was taken over on Friday."""
    travel("2026-01-30 18:00")
    office = Office(cast)
    office.load(**tables_of_the_225())
    jobs.run_queued()
    travel("2026-02-02 14:00")
    mail.outbox.clear()
    return office


@pytest.fixture
def page(client, cast):
    def read(role="staff", **headers):
        for _ in range(2):
            sweep()
            jobs.run_queued()
        client.force_login(cast[role])
        return client.get("/today/", headers=headers)

    return read


def late_mails():
    for _ in range(2):
        raise_alarm_if_late()
        jobs.run_queued()
    return [(sent.to, sent.subject) for sent in mail.outbox if "/today/" in sent.body]


def test_the_page_follows_a_day_from_waiting_for_prices_to_the_package(monday, page, travel):
    Subscription.objects.create(
        email="fund@example.com", language="en", indices=["nikkei225"], wants_packages=True, confirmed_at=clock.now()
    )
    monday.load(actions=[{"code": "1001", "action": "split", "date": "2026-02-03", "ratio": "1.1"}])
    before = page()
    assert all(words in before.text for words in ("Due by 17:00", "Waits for prices", "0 / 1", "After the close"))
    assert [change.code for change in before.context["indices"][0].changes] == ["1001"]
    assert "A worker or the scheduler has stopped" in before.text

    travel("2026-02-02 16:00")
    monday.load(prices=prices(c1002=1010))
    after = page("approver", **{"HX-Request": "true"})

    row = after.context["indices"][0]
    assert row.next_divisor == published.outlook(NIKKEI).divisor < row.close.divisor
    assert [change.code for change in row.changes] == ["1001"]
    assert all(words in after.text for words in ("22,501.00", "+1.00", "1 / 1", "prices: 470", str(row.next_divisor)))
    assert "/announcements/files/all/2026-02-02/package-1.zip" in after.text
    mailings = {mailing.subject: mailing.sent for mailing in after.context["delivered"].mailings}
    assert mailings["The files of 2026-02-02 are ready"] == 1
    assert "masthead" not in after.text


def test_a_held_close_is_named_in_the_title_and_leads_to_its_page(monday, page, travel):
    travel("2026-02-02 16:00")
    monday.load(prices=prices(c1001=5000))

    text = page().text

    assert "<title>Held · Today" in text
    assert text.count('href="/closes/held/nikkei225/"') == 1


def test_a_notice_shows_on_its_day_and_its_changes_on_their_eve_before_the_close(week, page):
    review = week.review()
    week.at("2026-03-05 16:00")
    week.out(review)
    assert review.publication.notice.get_absolute_url() in page().text

    week.at("2026-03-31 09:00")
    response = page()
    changes = response.context["indices"][0].changes
    assert {(change.code, str(change.causes[0])) for change in changes} == {("1010", "Addition"), ("1460", "Deletion")}
    assert response.context["delivered"].notices == response.context["unpublished"] == []


def test_a_proposal_is_named_from_the_eve_of_the_day_on_which_it_is_due(monday, page, travel):
    review = monday.calculated_review()

    for day, named in (("2026-03-30", []), ("2026-03-31", [review])):
        travel(f"{day} 09:00")
        assert page().context["unpublished"] == named


def test_staff_get_one_mail_when_the_final_prices_are_late_and_the_page_says_so_until_they_come(monday, page, travel):
    monday.load(prices=prices())
    travel("2026-02-02 16:59")
    assert late_mails() == []

    travel("2026-02-02 17:00")
    assert late_mails() == [(["staff@example.com"], "The prices of 2026-02-02 are late")]
    assert "<title>Prices late" in page().text

    monday.load(prices=prices())
    assert "are late" not in page().text.partition('id="delivered"')[0]


def test_the_hour_is_a_dated_parameter_and_no_prices_are_due_on_a_closed_or_halted_day(monday, page, travel):
    amend(NIKKEI, prices_due="18:30:00")
    monday.load(closures=[{"date": "2026-02-03", "kind": "halt"}])
    assert prices_of(date(2026, 2, 2)).due_at.time() == time(18, 30)

    for moment in ("2026-02-01 20:00", "2026-02-02 18:29", "2026-02-03 20:00"):
        travel(moment)
        assert late_mails() == []


def test_an_empty_site_has_the_page_and_no_late_prices(page, travel):
    travel("2026-02-01 20:00")
    assert "The exchange is closed today" in page().text
    travel("2026-02-02 20:00")
    assert "Its starting state has not been loaded" in page().text
    assert late_mails() == []
