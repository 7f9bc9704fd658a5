"""An import's preview runs the gate on what the files would leave, and stores nothing."""

from datetime import datetime
from io import StringIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command

from reviews.core import jobs
from reviews.core.clock import TOKYO
from reviews.levels.models import Hold, Misstatement
from reviews.market import uploads
from reviews.market.models import Import

from .conftest import levels, march, prices


def table(rows):
    return "date,code,close\n" + "".join(f"{row['date']},{row['code']},{row['close']}\n" for row in rows)


@pytest.fixture
def dry_run(tmp_path):
    def run(text):
        (tmp_path / "file.csv").write_text(text)
        call_command("import", tmp_path / "file.csv", "--dry-run", stdout=(out := StringIO()), stderr=StringIO())
        return out.getvalue()

    return run


def uploaded(user, rows):
    upload = uploads.receive(user, [SimpleUploadedFile("prices.csv", table(rows).encode())])
    jobs.run_queued()
    upload.refresh_from_db()
    return upload


def test_the_command_gives_the_level_its_change_and_the_movers(closed, dry_run):
    before = levels(), Import.objects.count()
    assert (
        "Nikkei 225: closes that will be published: 1\n"
        "  2026-03-06  302.18  +1.63 (+0.54%)\n"
        "    2222: +2.78%, +2.73 points\n"
        "    3333: −0.80%, −1.09 points\n"
        "Importing publishes these levels"
    ) in dry_run(table(prices(6, 121, 185, 248)))
    assert (levels(), Import.objects.count()) == before


def test_the_command_says_what_would_be_held_or_shown_wrong(closed, dry_run):
    printed = dry_run(table(prices(3, 112) + prices(6, 121, 216, 250)))
    assert "the close of 2026-03-06 will be held\n  2026-03-06  320.18  +19.63 (+6.53%)" in printed
    assert "2222 moved +20.00%" in printed
    assert "published closes that this data contradicts: 1" in printed
    assert "Importing publishes" not in printed
    assert (Hold.objects.count(), Misstatement.objects.count()) == (0, 0)


def test_a_starting_state_is_previewed_with_the_closes_that_it_would_publish(taken_over, dry_run):
    assert "  2026-03-02  150.00\n  2026-03-03  152.50" in dry_run("index,date,divisor\nnikkei225,2026-03-02,4\n")


def test_the_page_shows_the_level_that_importing_then_publishes(closed, staff, cast):
    upload = uploaded(cast["staff"], prices(6, 121, 185, 248))
    page = staff.get(upload.get_absolute_url()).text
    assert [text for text in ("302.18", "+0.54%", "Company 2222", "Importing publishes") if text not in page] == []
    uploads.confirm(cast["staff"], upload, upload.preview.fingerprint)
    jobs.run_queued()
    assert levels()[6] == "302.18"


def test_a_file_uploaded_before_the_close_stays_early_when_it_is_confirmed_after(closed, cast, time_machine):
    time_machine.move_to(datetime(2026, 3, 6, 15, 29, tzinfo=TOKYO))
    upload = uploaded(cast["staff"], prices(6, 121, 185, 248))
    time_machine.move_to(datetime(2026, 3, 6, 15, 31, tzinfo=TOKYO))
    uploads.confirm(cast["staff"], upload, upload.preview.fingerprint)
    jobs.run_queued()
    assert upload.preview.closes[0].held_on == Hold.objects.standing().get().date == march(6)
