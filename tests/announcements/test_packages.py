import hashlib
import io
import json
from zipfile import ZipFile

import pytest
from django.db import IntegrityError, transaction

from calculation.registry import INDICES
from reviews.announcements.data.files import DAILY_FILES
from reviews.announcements.models import OutgoingMail, Package
from reviews.announcements.packaging import freeze_packages
from reviews.core import jobs
from reviews.core.models import Job
from reviews.core.sweeps import sweep
from reviews.operations.verification.packages import package_faults
from tests.announcements.test_subscriptions import link_in, received
from tests.support.desk import BANKS, code
from tests.support.triggers import triggers_lifted
from tests.support.week import ALL, DIVIDEND, EX_FINANCIALS, NIKKEI, day

FILES = "/announcements/files"


def fetch(client, on, name="package.zip"):
    response = client.get(f"{FILES}/all/{on}/{name}")
    assert response.status_code == 200, response.text
    with ZipFile(io.BytesIO(response.content)) as archive:
        return {path: archive.read(path) for path in archive.namelist()}


def listed(client, on):
    items = client.get("/api/v1/packages", {"from": on, "to": on}).json()["items"]
    return [(item["version"], item["missing"]) for item in items]


def settle(week):
    """The sweep that follows a round of closes."""
    week.work()
    week.work()


def test_a_package_has_every_file_with_its_checksum_and_later_news_leaves_it_alone(week, client):
    week.at("2026-03-05 16:00")
    assert client.get(f"{FILES}/all/2026-03-05/package.zip").status_code == 404
    week.tell(prices=week.rows(day("2026-03-05")))
    files = fetch(client, "2026-03-05")
    paths = {f"{index}/{name}.csv" for index in ALL for name in DAILY_FILES}
    assert files.keys() == {*paths, "manifest.json", "SHA256SUMS"}
    sums = dict(reversed(line.split("  ")) for line in files["SHA256SUMS"].decode().splitlines())
    assert sums == {path: hashlib.sha256(files[path]).hexdigest() for path in {*paths, "manifest.json"}}
    for path in paths:
        address = f"{FILES}/{path.replace('/', '/2026-03-05/')}"
        assert client.get(address, headers={"Accept-Language": "ja"}).content == files[path], path

    week.tell(shares=[{"date": "2026-03-10", "code": code(1), "shares": 990 * 10**6}])
    settle(week)
    assert b"990000000" in client.get(f"{FILES}/{EX_FINANCIALS}/2026-03-05/events.csv").content
    assert fetch(client, "2026-03-05") == fetch(client, "latest") == files
    (item,) = client.get("/api/v1/packages?from=2026-03-05").json()["items"]
    response = client.get(item["url"][item["url"].index(FILES) :])
    assert hashlib.sha256(response.content).hexdigest() == item["sha256"]
    assert item["frozen_at"].startswith("2026-03-05T16:00")
    assert client.get(f"{FILES}/all/latest/package.zip", headers={"If-None-Match": response["ETag"]}).status_code == 304


def test_a_corrected_price_makes_one_new_version_beside_the_first(week, client):
    week.until("2026-03-09")
    first = fetch(client, "2026-03-05")
    week.tell(prices=[{"date": "2026-03-05", "code": BANKS[0], "close": 1005}])
    settle(week)
    assert listed(client, "2026-03-05") == [(2, []), (1, [])]
    assert listed(client, "2026-03-06") == [(1, [])]
    assert fetch(client, "2026-03-05") == fetch(client, "2026-03-05", "package-1.zip") == first
    assert "2026-03-05/package-2.zip" in client.get(f"{FILES}/all/2026-03-05/package.zip")["Link"]
    second = fetch(client, "2026-03-05", "package-2.zip")
    assert b",1005," in second[f"{NIKKEI}/closing.csv"]
    assert second[f"{NIKKEI}/levels.csv"] == first[f"{NIKKEI}/levels.csv"]
    assert client.get(f"{FILES}/all/2026-03-05/package-3.zip").status_code == 404


def test_a_late_fact_that_changes_the_next_open_makes_a_new_version(week, client):
    week.tell(shares=[{"date": "2026-03-05", "code": code(1), "shares": 990 * 10**6}])
    settle(week)
    assert listed(client, "2026-03-04") == [(2, []), (1, [])]
    assert b"990000000" in fetch(client, "latest")[f"{EX_FINANCIALS}/opening.csv"]


def test_a_held_index_is_named_as_missing_until_its_close_is_out_and_subscribers_are_told(week, client):
    client.post("/announcements/subscribe/", {"email": "fund@example.com", "wants_packages": "on", "language": "en"})
    client.post(link_in(received()[-1]))
    week.moves["2026-03-05"] = {code(400): 100}
    week.until("2026-03-06")
    partial = fetch(client, "2026-03-05")
    assert json.loads(partial["manifest.json"])["missing"] == [EX_FINANCIALS]
    assert not any(path.startswith(EX_FINANCIALS) for path in partial)
    assert "Missing: " in client.get(f"{FILES}/").text

    week.tell(prices=[{"date": "2026-03-05", "code": code(400), "high": 1010, "low": 990, "close": 1000}])
    assert listed(client, "2026-03-05") == [(2, []), (1, [EX_FINANCIALS])]
    whole = fetch(client, "2026-03-05")
    assert f"{EX_FINANCIALS}/closing.csv" in whole
    assert whole[f"{NIKKEI}/closing.csv"] == partial[f"{NIKKEI}/closing.csv"]
    first, second = OutgoingMail.objects.filter(recipient="fund@example.com", subject__contains="files").order_by("id")
    assert first.subject == "The files of 2026-03-05 are ready"
    assert str(INDICES[EX_FINANCIALS].name) in first.body
    assert "2026-03-05/package-2.zip" in second.body


def test_no_package_is_frozen_while_another_index_is_still_closing(week, client):
    week.at("2026-03-05 16:00")
    week.load(prices=week.rows(day("2026-03-05")))
    closings = list(jobs.waiting().filter(subject__startswith="close:"))
    jobs.run(closings[0].pk)
    jobs.run(jobs.waiting().get(handler__endswith=freeze_packages.__name__).pk)
    assert listed(client, "2026-03-05") == []
    # The others publish nothing, so only the sweep can finish the day.
    Job.objects.filter(pk__in=[closing.pk for closing in closings]).update(state=Job.State.DONE)
    sweep()
    jobs.run_queued()
    assert listed(client, "2026-03-05") == [(1, list(ALL[1:]))]


def test_a_day_of_loaded_history_is_put_together_on_request(week, client):
    assert list(Package.objects.values_list("date", flat=True)) == [day("2026-03-04")]
    files = fetch(client, "2026-02-10")
    assert json.loads(files["manifest.json"])["version"] is None
    assert files[f"{NIKKEI}/closing.csv"] == client.get(f"{FILES}/{NIKKEI}/2026-02-10/closing.csv").content
    assert "all/2026-02-10/package.zip" in client.get(f"{FILES}/?on=2026-02-11").text
    assert client.get(f"{FILES}/all/2026-02-11/package.zip").status_code == 404


def test_a_package_cannot_be_changed_and_verify_finds_one_that_was(week):
    assert list(package_faults()) == []
    with pytest.raises(IntegrityError), transaction.atomic():
        Package.objects.update(content=b"")
    with triggers_lifted():
        Package.objects.update(content=b"", sha256=hashlib.sha256(b"").hexdigest())
    assert [str(fault) for fault in package_faults()] == ["The file package-2026-03-04-1.zip is not what was issued."]


def test_a_change_to_past_data_reaches_no_file_until_a_second_person_releases_it(week, client):
    addresses = [f"{FILES}/{DIVIDEND}/latest/{name}.csv" for name in ("closing", "opening", "summary")]
    before = [client.get(address).content for address in addresses]
    week.tell(
        actions=[{"code": BANKS[14], "action": "rights", "date": "2026-03-03", "ratio": "0.5", "price": 100}],
        shares=[{"date": "2026-03-10", "code": BANKS[1], "shares": 990 * 10**6}],
    )
    settle(week)
    assert week.holds(DIVIDEND)
    assert [client.get(address).content for address in addresses] == before
    assert fetch(client, "latest")[f"{DIVIDEND}/closing.csv"] == before[0]
    assert BANKS[1] in client.get(f"{FILES}/{DIVIDEND}/latest/events.csv").text

    week.release(DIVIDEND, week.colleague)
    settle(week)
    assert fetch(client, "latest")[f"{DIVIDEND}/closing.csv"] == client.get(addresses[0]).content != before[0]
