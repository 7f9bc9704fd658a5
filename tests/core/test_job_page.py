import pytest

from calculation.messages import message
from reviews.core.encoding import to_json
from reviews.core.models import Job

HTMX = {"HX-Request": "true"}


@pytest.fixture
def poll(client, cast):
    def get(query="", *, role="staff", by="staff", **fields):
        job = Job.objects.create(requested_by=cast[by], status=to_json(message("Reading prices.")), **fields)
        client.force_login(cast[role])
        return client.get(f"/jobs/{job.pk}/{query}", headers=HTMX)

    return get


def test_a_running_job_shows_its_step_and_polls_again(poll):
    fragment = poll(state="running", percent=40).text

    assert all(part in fragment for part in ("Reading prices.", 'value="40"', "every 1s"))
    assert "<html" not in fragment


def test_a_finished_job_reloads_the_page_or_goes_on_within_the_site(poll):
    assert poll(state="done")["HX-Refresh"] == "true"
    assert poll("?then=/data/", state="done")["HX-Redirect"] == "/data/"
    assert "HX-Redirect" not in poll("?then=https://example.com/", state="done")


def test_a_refused_job_says_why_on_the_reloaded_page(client, poll):
    assert poll("?then=/data/", state="refused")["HX-Refresh"] == "true"
    assert "Reading prices." in client.get("/accounts/profile/").text


def test_an_analyst_sees_only_their_own_jobs(poll):
    assert poll(role="analyst").status_code == 404
    assert poll(role="analyst", by="analyst").status_code == 200
