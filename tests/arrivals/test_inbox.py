"""From a file in the folder to its record in the database."""

import os
import sys
import time
from datetime import timedelta
from types import SimpleNamespace

import pytest

from reviews.arrivals import folder
from reviews.arrivals import inbox as inbox_module
from reviews.arrivals.inbox import Inbox
from reviews.arrivals.models import Arrival
from reviews.core import clock, jobs
from reviews.market.models import UploadPart
from reviews.market.reading import limits


@pytest.fixture
def watch(tmp_path, db, monkeypatch):
    """Looks at an inbox with a quiet period of ten seconds at each of the given times. Returns all that is recorded."""
    watched, stopwatch = Inbox(tmp_path, 10), SimpleNamespace(time=time.time)
    monkeypatch.setattr(inbox_module, "time", stopwatch)

    def look_at(*seconds):
        for second in seconds:
            stopwatch.monotonic = lambda second=second: second
            watched.look()
        return recorded()

    return look_at


def recorded():
    return [(part.name, bytes(part.content)) for part in UploadPart.objects.order_by("id")]


def append(path, text):
    with path.open("a") as file:
        file.write(text)


def test_a_file_is_taken_once_it_has_stopped_growing_and_only_once(watch, tmp_path):
    append(tmp_path / "a.csv", "first,")
    assert watch(0, 9) == []
    append(tmp_path / "a.csv", "second")

    assert watch(10, 19) == []
    assert watch(20, 21, 100) == [("a.csv", b"first,second")]
    assert not (tmp_path / "a.csv").exists()


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells who has a file open")
def test_a_stalled_writer_is_waited_for_and_what_it_adds_after_all_is_not_lost(watch, tmp_path):
    with (tmp_path / "a.csv").open("wb", buffering=0) as file:
        file.write(b"first,")
        assert watch(0, 59) == []
        assert watch(60) == [("a.csv", b"first,")]
        file.write(b"second")

    assert watch(61, 71)[1:] == [("a.csv", b"first,second")]


def test_files_that_land_together_are_taken_together_but_none_waits_for_ever(watch, tmp_path):
    append(tmp_path / "prices.csv", "1")
    watch(0)
    append(tmp_path / "splits.csv", "2")
    assert watch(5, 10) == []
    assert len(watch(15)) == 2

    append(tmp_path / "shares.csv", "3")
    for second in range(20, 81, 5):
        append(tmp_path / "endless.log", "more")
        watch(second)
    assert [name for name, _content in recorded()] == ["prices.csv", "splits.csv", "shares.csv"]


def test_unfinished_names_are_passed_over_and_subfolders_and_japanese_names_are_read(inbox, tmp_path):
    (tmp_path / "vendor").mkdir()
    for name in (
        ".a.csv.Xy12",
        "a.csv.part",
        "~$a.xlsx",
        "A.TMP",
        "vendor/a.csv",
        os.fsdecode("株価.csv".encode("cp932")),
    ):
        append(tmp_path / name, "text")

    inbox.look()

    assert {name for name, _content in recorded()} == {"vendor/a.csv", "株価.csv"}
    assert (tmp_path / "a.csv.part").exists()


def test_a_file_that_changes_while_it_is_read_is_recorded_only_as_it_ends(inbox, tmp_path, monkeypatch):
    append(tmp_path / "a.csv", "first,")
    incoming = inbox_module._incoming
    with monkeypatch.context() as patch:
        patch.setattr(inbox_module, "_incoming", lambda file: append(file.path, "second") or incoming(file))
        inbox.look()
    assert recorded() == []

    inbox.look()
    assert recorded() == [("a.csv", b"first,second")]


def test_a_file_counts_as_received_when_it_landed_and_its_copy_is_kept_for_a_day(inbox, tmp_path, time_machine):
    append(tmp_path / "a.csv", "text")
    landed = clock.now()
    time_machine.move_to(landed + timedelta(hours=2))

    inbox.look()
    inbox.look()
    assert abs(Arrival.objects.get().received_at - landed) < timedelta(minutes=1)
    assert len(folder.taken_files(tmp_path)) == 1

    time_machine.move_to(landed + timedelta(hours=25))
    inbox.look()
    assert list((tmp_path / folder.TAKEN).iterdir()) == []


def test_what_cannot_be_taken_stays_and_staff_are_told_once(inbox, tmp_path, cast, client, monkeypatch, mailoutbox):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 10)
    append(tmp_path / "huge.csv", "x" * 11)
    (tmp_path / "link.csv").symlink_to(tmp_path / "huge.csv")

    for _ in range(2):
        inbox.look()
        Inbox(tmp_path / "unmounted", 0).look()
    jobs.run_queued()

    assert (recorded(), Arrival.objects.count(), (tmp_path / "huge.csv").exists()) == ([], 3, True)
    assert [mail.to for mail in mailoutbox] == [["staff@example.com"]]
    client.force_login(cast["staff"])
    page = client.get("/data/arrivals/").text
    assert all(cause in page for cause in ("takes at most", "It is a link", "The inbox cannot be read"))
