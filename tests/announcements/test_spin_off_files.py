"""A spin-off tells one story in every file: its notice's."""

from decimal import Decimal

from reviews.market.importing.tables import ACTIONS
from tests.announcements.test_tracking_files import lines
from tests.support.desk import code
from tests.support.public import read_file
from tests.support.week import NIKKEI, day

TERMS = {"ratio": "0.5", "price": 200, "new_code": "9001", "new_listing_date": "2026-03-16"}
SPIN_OFF = {"code": code(3), "action": "spin_off", "date": "2026-03-12", **TERMS}
COMPANY = {"date": "2026-03-05", "code": "9001", "name": "NewCo", "market": "prime", "listed_on": "2026-03-16"}
CHANGE = "date change code factor reason notice"
ENTRY, EXIT = "2026-03-12 add 9001 0.5 spin_off 2026-001", "2026-03-17 delete 9001 - spin_off 2026-001"
COMING = [
    f"/indices/{NIKKEI}/constituents/?on=2026-03-12",
    f"/api/v1/indices/{NIKKEI}/constituents?on=2026-03-16",
    f"/api/v1/indices/{NIKKEI}/changes",
    f"/announcements/files/{NIKKEI}/latest/events.csv",
    f"/announcements/files/{NIKKEI}/latest/changes.csv",
    f"/announcements/files/{NIKKEI}/latest/pro-forma.csv?effective=2026-03-12",
]


def test_the_entry_and_the_exit_are_in_every_file_from_the_notice_on(week, client):
    week.tell(securities=[COMPANY], actions=[SPIN_OFF])
    assert [address for address in COMING if "NewCo" in client.get(address).text] == []

    week.out(week.event(NIKKEI))
    assert [address for address in COMING if "NewCo" not in client.get(address).text] == []
    assert lines(client, NIKKEI, "latest", "changes", CHANGE) == [ENTRY, EXIT]
    assert lines(client, NIKKEI, "latest", "events", "date event ratio quantity_after notice") == [
        "2026-03-12 spin_off 0.5 0.5 2026-001",
        "2026-03-17 delete - 0 2026-001",
    ]
    assert ",NewCo,,0.5,,0.5,200,2026-03-04,0.044444,temporary," in client.get(COMING[-1]).text
    calendar = client.get("/api/v1/calendar").json()["items"]
    effective = [entry["date"] for entry in calendar if entry["notice"] and entry["occasion"] == "effective"]
    assert effective == ["2026-03-12", "2026-03-17"]

    week.moves["2026-03-12"] = {code(3): 900}
    week.until("2026-03-18")
    assert lines(client, NIKKEI, "latest", "history", CHANGE) == [ENTRY, EXIT]
    assert lines(client, NIKKEI, "2026-03-12", "changes", CHANGE) == [EXIT]
    assert lines(client, NIKKEI, "latest", "ledger", "date code notice")[1:] == [
        "2026-03-12 9001 2026-001",
        "2026-03-17 9001 2026-001",
    ]
    assert read_file(client, NIKKEI, "2026-03-12", "summary")[0]["constituents"] == "225"


def test_new_terms_wait_for_their_correction(week, client):
    week.tell(securities=[COMPANY], actions=[SPIN_OFF])
    week.out(week.event(NIKKEI))
    week.fix(ACTIONS, {"code": code(3)}, ratio=Decimal(1), new_listing_date=day("2026-03-18"))
    assert lines(client, NIKKEI, "latest", "changes", CHANGE) == [ENTRY, EXIT]
    week.out(week.open()[0])
    assert lines(client, NIKKEI, "latest", "changes", "date factor notice") == [
        "2026-03-12 1.0 2026-002",
        "2026-03-19 - 2026-002",
    ]


def test_the_next_open_does_not_show_a_spin_off_whose_notice_is_overdue(week, client):
    week.tell(securities=[COMPANY], actions=[SPIN_OFF | {"date": "2026-03-05"}])
    addresses = [f"/indices/{NIKKEI}/next-open/", f"/announcements/files/{NIKKEI}/latest/opening.csv"]
    assert [address for address in addresses if "NewCo" in client.get(address).text] == []
