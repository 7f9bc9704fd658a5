from datetime import date

import icalendar
import pytest

from reviews.core import clock
from reviews.market.loading import import_tables
from tests.announcements.notices import addition, deletion, propose, publish


def events(client, index="nikkei225"):
    """Those of the first half of 2026."""
    calendar = icalendar.Calendar.from_ical(client.get("/calendar.ics", {"index": index}).content)
    within = [each for each in calendar.events if date(2026, 1, 1) <= each.start <= date(2026, 7, 1)]
    return [f"{each.start} {each['summary'].split(' · ', 1)[1]}" for each in within]


def test_a_review_has_its_three_dates_before_anything_is_published(review, client):
    assert events(client) == [
        "2026-01-30 Base date · Periodic review",
        "2026-03-17 Last day to announce · Periodic review",
        "2026-04-01 Effective date · Periodic review",
    ]


def test_a_published_review_shows_its_own_dates_in_place_of_the_scheduled_ones(march, client):
    publish(propose(addition(day=date(2026, 4, 2))))
    assert events(client)[1:] == [
        "2026-03-05 Notice published · Periodic review of constituents",
        "2026-04-02 Effective date · Periodic review of constituents",
    ]


def test_a_title_cannot_end_its_event(march, client):
    publish(propose(kind="statement", title="A, B;\nEND:VEVENT"))
    assert "2026-03-05 Notice published · A, B;\nEND:VEVENT" in events(client)


def test_a_cancelled_change_leaves_the_calendar(march, client):
    publish(removal := propose(deletion(day=date(2026, 3, 12)), kind="event"))
    assert "2026-03-12 Effective date · Deletion of Kita Battery (6674)" in events(client)
    publish(propose(kind="event", corrects=removal))
    assert [each for each in events(client) if each.startswith("2026-03-12")] == []


def test_every_event_has_an_identity_of_its_own_and_the_file_does_not_change_by_itself(notice, client, time_machine):
    response = client.get("/calendar.ics")
    identities = [each["uid"] for each in icalendar.Calendar.from_ical(response.content).events]
    assert len(identities) == len(set(identities)) > 20
    time_machine.shift(3600)
    assert client.get("/calendar.ics", headers={"If-None-Match": response["ETag"]}).status_code == 304


def test_the_page_shows_a_month_with_its_closed_days_and_links_to_notices(notice, client):
    page = client.get("/announcements/calendar/?month=2026-04")
    closed = [day["date"] for week in page.context["weeks"] for day in week if not day["is_open"]]
    assert date(2026, 4, 29) in closed
    assert [(entry.date, entry.notice) for entry in page.context["entries"]] == [(date(2026, 4, 1), notice)]
    assert notice.get_absolute_url() in page.text


@pytest.mark.parametrize("query", ["month=9999-12", "month=soon&index=none"])
def test_an_address_that_cannot_be_read_shows_this_month(march, client, query):
    assert client.get(f"/announcements/calendar/?{query}").context["month"] == date(2026, 3, 1)


def entry_on(client, day, words):
    calendar = icalendar.Calendar.from_ical(client.get("/calendar.ics", {"index": "nikkei225"}).content)
    (event,) = (event for event in calendar.events if event.start == day and words in event["summary"])
    return event["uid"], event["sequence"], event["dtstamp"].dt


def test_a_review_that_a_closure_and_then_its_notice_move_stays_one_entry(march, client, time_machine):
    uid, sequence, stamp = entry_on(client, date(2026, 4, 1), "Effective")
    october = entry_on(client, date(2026, 10, 1), "Effective")
    assert (sequence, stamp.year) == (0, 2025)
    import_tables(closures="date,kind\n2026-04-01,closure\n")
    assert entry_on(client, date(2026, 4, 2), "Effective") == (uid, 1, clock.now())
    time_machine.shift(3600)
    publish(propose(addition(day=date(2026, 4, 3))))
    assert entry_on(client, date(2026, 4, 3), "Effective") == (uid, 2, clock.now())
    assert entry_on(client, date(2026, 10, 1), "Effective") == october


def test_a_change_that_a_correction_moves_stays_one_entry(march, client, time_machine):
    publish(removal := propose(deletion(day=date(2026, 3, 12)), kind="event"))
    uid, _sequence, _stamp = entry_on(client, date(2026, 3, 12), "Effective")
    time_machine.shift(3600)
    publish(propose(deletion(day=date(2026, 3, 16)), kind="event", corrects=removal))
    assert entry_on(client, date(2026, 3, 16), "Effective") == (uid, 1, clock.now())


def test_an_entry_that_two_changes_share_stays_when_one_of_them_moves(march, client):
    removals = [propose(deletion(code, date(2026, 3, 12)), kind="event") for code in ("6674", "6857")]
    publish(*removals)
    shared = entry_on(client, date(2026, 3, 12), "Effective")
    publish(propose(deletion(day=date(2026, 3, 16)), kind="event", corrects=removals[0]))
    assert entry_on(client, date(2026, 3, 12), "Effective") == shared
    assert entry_on(client, date(2026, 3, 16), "Effective")[0] != shared[0]
