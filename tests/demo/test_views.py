from datetime import date

import pytest
from django.contrib.auth import get_user
from django.urls import reverse

from calculation.messages import Refusal
from reviews.core import clock, jobs
from reviews.core.models import Job, User
from reviews.core.roles import Role
from reviews.demo import seeding, tasks
from reviews.demo.stops import morning_of

pytestmark = pytest.mark.django_db

SIGN_IN, ADVANCE, PAGE = "/demo/sign-in/", "/demo/advance/", "/announcements/"


@pytest.fixture
def empty_demo(demo_folder):
    seeding.seed_empty(date(2026, 3, 5))


def test_outside_a_demo_folder_nobody_is_signed_in_by_a_click(client, cast):
    assert client.post(SIGN_IN, {"role": "approver"}).status_code == 404
    assert not get_user(client).is_authenticated


def test_outside_a_demo_folder_there_is_no_clock_and_no_bar(client, cast):
    client.force_login(cast["administrator"])
    assert client.post(ADVANCE, {"today": clock.today().isoformat()}).status_code == 404
    assert not Job.objects.exists()
    assert "/demo/" not in client.get(PAGE).text
    with pytest.raises(Refusal, match="Only a demo folder"):
        tasks.advance(Job(), morning_of(date(2100, 1, 4)).isoformat())


@pytest.mark.parametrize("role", Role)
def test_one_click_signs_in_an_account_that_has_that_role_alone_and_no_password(empty_demo, client, role):
    client.post(SIGN_IN, {"role": role})
    user = get_user(client)
    assert user.roles == {role}
    assert not user.has_usable_password()


def test_only_the_role_accounts_can_be_signed_in_by_a_click(empty_demo, client):
    User.objects.create(username="someone")
    assert client.post(SIGN_IN, {"role": "someone"}).status_code == 404
    assert client.get(SIGN_IN, {"role": "staff"}).status_code == 405


def test_a_deactivated_account_stays_out(empty_demo, client):
    User.objects.filter(username="analyst").update(is_active=False)
    assert "has been deactivated" in client.post(SIGN_IN, {"role": "analyst"}, follow=True).text
    assert not get_user(client).is_authenticated


def test_an_empty_demo_shows_its_date_and_does_not_call_loaded_data_made_up(empty_demo, client):
    page = client.get(PAGE).text
    assert "2026-03-05 (Thu)" in page
    assert "made up" not in page


def test_advancing_waits_for_the_job_and_returns_to_the_page(empty_demo, client):
    waiting = client.post(ADVANCE, {"today": "2026-03-05", "next": PAGE}).url
    assert "Advancing the demo" in client.get(waiting).text
    jobs.run_queued()
    assert client.get(waiting).url == PAGE
    assert clock.today() == date(2026, 3, 17)


def test_a_double_click_or_a_stale_page_advances_only_once(empty_demo, client):
    for _ in range(2):
        client.post(ADVANCE, {"today": "2026-03-05"})
    jobs.run_queued()
    assert "has moved on" in client.post(ADVANCE, {"today": "2026-03-05", "next": PAGE}, follow=True).text
    jobs.run_queued()
    assert clock.today() == date(2026, 3, 17)


def test_the_waiting_page_shows_no_other_job_and_leads_nowhere_else(empty_demo, client):
    other = jobs.enqueue(tasks.catch_up)
    assert client.get(reverse("demo:advancing", args=[other.pk])).status_code == 404
    waiting = client.post(ADVANCE, {"today": "2026-03-05", "next": "https://example.com/"}).url
    jobs.run_queued()
    assert client.get(waiting).url == "/"
