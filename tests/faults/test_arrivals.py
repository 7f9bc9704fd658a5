"""Files arrive with nobody signed in, while processes race and die."""

import io
import urllib.request
import zipfile
from datetime import datetime

import pytest
from django.db import connection

from reviews.accounts import tokens
from reviews.accounts.models import Token
from reviews.announcements.models import Package
from reviews.arrivals import folder
from reviews.core.clock import TOKYO
from reviews.market.models import Import, Security, Upload
from tests.arrivals.support import prices, securities, states
from tests.faults.databases import the_office
from tests.faults.work import assert_the_books_are_sound, logged
from tests.support.site import wait_until

pytestmark = pytest.mark.processes


def with_inbox(rig):
    inbox = rig.folder / "inbox"
    inbox.mkdir()
    rig.environment |= {"INDEXDESK_INBOX": str(inbox), "INDEXDESK_INBOX_QUIET_SECONDS": "0.5"}
    return inbox


def test_a_file_in_the_inbox_becomes_the_days_package_and_a_feeds_file_goes_in_too(on_sqlite):
    rig, inbox = on_sqlite, with_inbox(on_sqlite)
    rig.clock.move_to(datetime(2026, 2, 2, 16, tzinfo=TOKYO))
    rig.worker()
    rig.scheduler()
    rig.web()

    (inbox / "prices.csv").write_text(prices(c1001=1010))
    wait_until(Package.objects.filter(date="2026-02-02").exists, 180)

    with zipfile.ZipFile(io.BytesIO(rig.get("/announcements/files/all/2026-02-02/package.zip"))) as package:
        (summary,) = (name for name in package.namelist() if "summary" in name and name.endswith(".csv"))
        assert "2026-02-02,nikkei225,22501.00," in package.read(summary).decode()

    secret = tokens.issue(the_office().staff, "vendor", Token.Scope.FILES)
    post = urllib.request.Request(
        f"{rig.url}/feed/files/?name=list.csv", securities("Toyota").encode(), {"Authorization": f"Bearer {secret}"}
    )
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(post, timeout=60) as response:
        assert response.status == 202
    wait_until(Security.objects.filter(name="Toyota").exists)
    rig.settle()
    assert (states(), logged("user.signed_in")) == (["imported", "imported"], 0)
    assert_the_books_are_sound()


def test_a_file_is_imported_once_though_schedulers_race_and_every_process_is_killed(on_either):
    rig, inbox = on_either, with_inbox(on_either)
    (inbox / "list.csv").write_text(securities("Toyota"))

    # A scheduler dies between moving the file and committing its record.
    before_the_commit = rig.trap("scheduler", 'INSERT INTO "arrivals_arrival"')
    scheduler = rig.scheduler()
    wait_until(before_the_commit.is_full)
    rig.kill(scheduler)
    assert (folder.new_files(inbox), len(folder.taken_files(inbox)), states()) == ([], 1, [])

    # Two others both find it unrecorded. PostgreSQL lets both start to write it, and SQLite only one.
    places = 2 if connection.vendor == "postgresql" else 1
    writing = rig.trap("scheduler", 'INSERT INTO "market_upload"', places)
    schedulers = [rig.scheduler(), rig.scheduler()]
    wait_until(writing.is_full)
    writing.release()
    wait_until(states)

    # They die with the recorded file still on the disk, and a worker dies just before its commit.
    for scheduler in schedulers:
        rig.kill(scheduler)
    rig.scheduler()
    # They may not have rung for a worker yet.
    rig.pass_a_lease()
    job = Upload.objects.get().job
    storing, worker = rig.trap("worker", 'DELETE FROM "market_uploadpart"'), rig.worker()
    wait_until(storing.is_full)
    rig.kill(worker)
    assert (states(), Import.objects.count()) == (["queued"], 1)
    rig.outlast(job)
    rig.worker()
    rig.settle()

    assert (states(), Import.objects.count(), logged("arrival.received")) == (["imported"], 2, 1)
    assert_the_books_are_sound()
