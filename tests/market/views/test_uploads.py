from datetime import timedelta

import pytest
import time_machine
from django.core.files.uploadedfile import SimpleUploadedFile

from reviews.core import clock, jobs
from reviews.market import tasks
from reviews.market.known import load_facts
from reviews.market.loading import import_tables
from reviews.market.models import Import, Upload, UploadPart
from reviews.market.reading import limits
from tests.market.helpers import ALERT, SECURITIES, SPLIT


def upload(client, *files):
    chosen = [SimpleUploadedFile(name, text.encode()) for name, text in files]
    return settle(client, client.post("/data/uploads/", {"chosen": chosen}))


def settle(client, response):
    jobs.run_queued()
    return client.get(response.url, follow=True)


def confirm(client, page):
    url = page.context["upload"].get_absolute_url()
    return client.post(f"{url}import/", {"fingerprint": page.context["preview"].fingerprint})


def test_files_are_previewed_and_then_imported(as_staff, staff):
    page = upload(as_staff, ("a.csv", SECURITIES), ("a.csv", ALERT))
    assert "Ready to import" in page.text
    assert not Import.objects.exists()
    done = settle(as_staff, confirm(as_staff, page))
    assert done.context["delivery"].created_by == staff
    assert len(load_facts().designations) == 1
    assert not UploadPart.objects.exists()


def test_the_page_shows_progress_while_the_job_waits(as_staff):
    page = as_staff.post("/data/uploads/", {"chosen": SimpleUploadedFile("a.csv", b"x")}, follow=True)
    assert "<progress" in page.text


def test_a_double_click_and_a_redelivered_job_import_once(as_staff):
    page = upload(as_staff, ("a.csv", SECURITIES))
    confirm(as_staff, page)
    settle(as_staff, confirm(as_staff, page))
    done = Upload.objects.get()
    tasks.import_upload(done.job, **done.job.arguments)
    assert Import.objects.count() == 1


def test_faults_are_shown_and_nothing_can_be_imported(as_staff):
    page = upload(
        as_staff, ("a.csv", SECURITIES), ("b.csv", "<!DOCTYPE html><html><body>Too many requests</body></html>")
    )
    assert "b.csv: " in page.text
    assert "Ready to import" not in page.text
    settle(as_staff, confirm(as_staff, page))
    assert not Import.objects.exists()


def test_a_question_is_asked_and_its_answer_recorded(as_staff):
    page = upload(as_staff, ("list.csv", "code,designation_date\n1111,2025-06-03\n"))
    (name,) = [name for name, field in page.context["form"].fields.items() if field.required and not field.initial]
    page = settle(as_staff, as_staff.post(page.request["PATH_INFO"], {name: "alert"}))
    done = settle(as_staff, confirm(as_staff, page))
    assert "Recorded choices" in done.text
    assert load_facts().designations[0].designation == "alert"


def test_a_file_that_its_layout_does_not_account_for_is_settled_in_the_form(as_staff):
    page = upload(as_staff, ("a.csv", "date,code,shares,適用日\n2025-06-02,1111,500,2025-06-09\n"))
    assert "“適用日” looks like a date" in page.text
    for answer in ("shares", "適用日"):
        assert "Ready to import" not in page.text
        fields = page.context["form"].fields
        answers = {name: field.initial or answer for name, field in fields.items()}
        page = settle(as_staff, as_staff.post(page.request["PATH_INFO"], answers))
    settle(as_staff, confirm(as_staff, page))
    assert [str(row.date) for row in load_facts().shares] == ["2025-06-09"]


def test_a_stale_preview_is_shown_afresh_and_not_imported(as_staff):
    page = upload(as_staff, ("a.csv", SPLIT))
    import_tables(actions=SPLIT.replace(",2\n", ",3\n"))
    assert "Preview again" in as_staff.get(page.request["PATH_INFO"]).text
    page = settle(as_staff, confirm(as_staff, page))
    assert "This is the new preview" in page.text
    assert load_facts().actions[0].ratio == 3


def test_discarding_removes_the_files(as_staff):
    page = upload(as_staff, ("a.csv", SECURITIES))
    as_staff.post(f"{page.request['PATH_INFO']}discard/")
    assert not UploadPart.objects.exists()


@pytest.mark.parametrize(("days", "is_kept"), [(13, True), (15, False)])
def test_a_forgotten_upload_is_dropped_after_two_weeks(as_staff, days, is_kept):
    upload(as_staff, ("a.csv", SECURITIES))
    with time_machine.travel(clock.now() + timedelta(days)):
        tasks.drop_forgotten_uploads()
    assert Upload.objects.exists() == is_kept


def test_sending_no_file_says_so(as_staff):
    assert "This field is required" in as_staff.post("/data/uploads/").text


def test_files_past_the_limit_are_refused_before_they_reach_the_database(as_staff, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", len(SECURITIES) - 1)
    page = as_staff.post("/data/uploads/", {"chosen": [SimpleUploadedFile("a.csv", SECURITIES.encode())]})
    assert "One import takes at most" in page.text
    assert not Upload.objects.exists()
