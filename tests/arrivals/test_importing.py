"""What becomes of a file that has arrived."""

import hashlib
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from calculation.registry import INDICES
from reviews.accounts import tokens
from reviews.accounts.models import Token
from reviews.arrivals import tasks
from reviews.arrivals.models import Arrival
from reviews.core import clock, jobs
from reviews.core.models import AuditEntry, Job, User
from reviews.core.roles import Role
from reviews.core.sweeps import sweep
from reviews.levels import holds, published
from reviews.levels.models import Hold, Misstatement
from reviews.market import uploads
from reviews.market.importing.files import Delivery
from reviews.market.models import Import, Security, Upload, UploadPart
from reviews.market.reading import limits
from tests.arrivals.support import UNKNOWN_TABLE, prices, securities, states
from tests.faults.databases import tables_of_the_225
from tests.support.desk import Office

ANSWERS = {"table": "prices", "column.date": "Tag", "column.code": "Papier", "column.close": "Kurs"}


def work():
    for _ in range(2):
        jobs.run_queued()
        sweep()
    jobs.run_queued()


@pytest.fixture
def evening(cast, travel):
    """The 225 was taken over on Friday, and it is Monday after the close."""
    travel("2026-01-30 18:00")
    Office(cast).load(**tables_of_the_225())
    jobs.run_queued()
    travel("2026-02-02 16:00")


def test_a_posted_file_goes_straight_in_under_the_name_of_the_tokens_owner(feed, cast, mailoutbox):
    text = securities("Toyota")
    response = feed.send("list.csv", text)
    receipt = {"name": "list.csv", "size": len(text), "sha256": hashlib.sha256(text.encode()).hexdigest()}
    assert (response.status_code, response.json()) == (202, {"received": [receipt]})

    work()

    assert (states(), Import.objects.get().created_by) == (["imported"], cast["staff"])
    assert (UploadPart.objects.count(), mailoutbox) == (0, [])


def test_the_feed_takes_only_a_live_token_for_files_and_a_whole_file(feed, cast, monkeypatch):
    other = tokens.issue(cast["staff"], "ticks", Token.Scope.TICKS)
    session = Client()
    session.force_login(cast["staff"])
    for client in (session, Client(headers={"Authorization": f"Bearer {other}"})):
        assert client.post("/feed/files/", "text", content_type="text/csv").status_code == 401

    assert "Send a file" in feed.send("a.csv", "").json()["error"]
    assert "Send a file" in feed.post("/feed/files/", {"words": "no file"}).json()["error"]
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 3)
    assert feed.send("a.csv", "text").status_code == 413
    cast["staff"].set_roles([Role.ANALYST])
    assert feed.send("a.csv", "a").status_code == 401
    assert states() == []


def test_files_go_in_one_at_a_time_in_their_order_and_a_bad_one_stops_no_other(feed, cast, client):
    texts = [securities("First"), "date,code,close\n2026-02-02,7203,abc\n", securities("Second")]
    feed.post("/feed/files/", {"file": [SimpleUploadedFile("a.csv", text.encode()) for text in texts]})
    assert jobs.waiting().count() == 1
    client.force_login(cast["staff"])
    last = Upload.objects.latest("id")
    assert "imported first" in client.get(last.get_absolute_url()).text
    client.post(f"{last.get_absolute_url()}discard/")

    work()

    assert (states(), Security.objects.get().name) == (["imported", "waiting", "imported"], "Second")
    assert "abc" in client.get(Arrival.objects.waiting().get().get_absolute_url()).text


def test_a_file_that_needs_an_answer_waits_for_as_long_as_it_takes(inbox, cast, client, time_machine, mailoutbox):
    for _ in range(2):
        (inbox.path / "kurse.csv").write_text(UNKNOWN_TABLE)
        inbox.look()
        work()
    assert (states(), [mail.to for mail in mailoutbox]) == (["waiting", "unchanged"], [["staff@example.com"]])
    assert "kurse" not in mailoutbox[0].body

    time_machine.move_to(clock.now() + timedelta(days=30))
    work()
    client.force_login(cast["staff"])
    upload = Upload.objects.get()
    assert "need staff: 1" in client.get("/").text
    assert all(upload.get_absolute_url() in client.get(page).text for page in ("/data/", "/data/arrivals/", "/today/"))

    uploads.answer(cast["staff"], upload, {"kurse.csv": ANSWERS})
    work()
    upload.refresh_from_db()
    uploads.confirm(cast["staff"], upload, upload.preview.fingerprint)
    work()
    (inbox.path / "kurse.csv").write_text(UNKNOWN_TABLE.replace("02-02", "02-03"))
    inbox.look()
    work()
    assert states() == ["imported", "unchanged", "imported"]


def test_a_file_that_comes_again_is_not_imported_again_and_undoes_no_correction(feed, cast):
    for name in ("Wrong", "Wrong", "Right", "Wrong"):
        feed.send("list.csv", securities(name))
    work()
    assert (states(), Security.objects.get().name) == (["imported", "unchanged", "imported", "waiting"], "Right")

    uploads.discard(cast["staff"], Arrival.objects.waiting().get().upload)
    assert states()[-1] == "discarded"
    assert AuditEntry.objects.get(action="arrival.discarded").actor == cast["staff"]


def test_a_file_whose_job_fails_goes_to_staff_and_the_queue_moves_on(feed, monkeypatch):
    feed.send("a.csv", securities("First"))
    feed.send("b.csv", securities("Second"))
    with monkeypatch.context() as patch:
        patch.setattr(Delivery, "store", lambda *_, **__: 1 / 0)
        jobs.run_queued()

    work()

    assert (states(), UploadPart.objects.get().name) == (["waiting", "imported"], "a.csv")


def test_a_worker_that_wakes_after_its_successor_stores_nothing(feed, monkeypatch):
    feed.send("list.csv", securities("Wrong"))
    feed.send("list.csv", securities("Right"))
    job, store = Job.objects.get(), Delivery.store

    def overtaken(*arguments, **options):
        monkeypatch.undo()
        jobs.run_queued()
        return store(*arguments, **options)

    monkeypatch.setattr(Delivery, "store", overtaken)
    tasks.import_arrival(job, **job.arguments)

    assert (Security.objects.get().name, Import.objects.count()) == ("Right", 2)


def test_the_close_waits_for_the_files_that_came_with_its_prices(evening, inbox):
    (inbox.path / "prices.csv").write_text(prices(c1001=909.1))
    (inbox.path / "splits.csv").write_text("code,action,date,ratio\n1001,split,2026-02-02,1.1\n")
    inbox.look()

    work()

    assert [close.level for close in published.closes(INDICES["nikkei225"])] == [22500, 22500]
    assert not Hold.objects.exists()
    assert not Misstatement.objects.exists()


@pytest.mark.parametrize(
    ("way", "alone"), [("feed", {"colleague", "approver"}), ("feed, then staff", {"approver"}), ("inbox", set())]
)
def test_whoever_may_have_sent_the_data_cannot_release_its_close_alone(evening, feed, inbox, cast, way, alone):
    colleague = User.objects.create(username="colleague")
    colleague.set_roles([Role.STAFF])
    text = prices(c1001=5000)
    if way == "inbox":
        (inbox.path / "prices.csv").write_text(text)
        inbox.look()
    elif way == "feed":
        feed.send("prices.csv", text)
    else:
        feed.send("kurse.csv", text.replace("date,code,close", "Tag,Papier,Kurs"))
        work()
        uploads.answer(colleague, Upload.objects.get(), {"kurse.csv": ANSWERS})
        work()
        uploads.confirm(colleague, Upload.objects.get(), Upload.objects.get().preview.fingerprint)
    work()

    held = list(Hold.objects.standing())
    people = (cast["staff"], colleague, cast["approver"])
    assert held
    assert {user.username for user in people if all(holds.can_release(user, hold) for hold in held)} == alone
    assert holds.release(cast["staff"], [hold.pk for hold in held], "True") == held
    assert holds.release(colleague, [hold.pk for hold in held], "True") == []
