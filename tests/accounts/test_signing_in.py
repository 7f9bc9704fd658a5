from datetime import timedelta

import pytest
from django.utils import timezone

from reviews.core import audit


def test_signing_in_leads_back_to_the_page_asked_for_and_is_logged(sign_in, is_signed_in, approver):
    assert sign_in(then="/proposals/?state=open").url == "/proposals/?state=open"
    assert is_signed_in()
    assert audit.entries_about(approver).get().action == "user.signed_in"


@pytest.mark.parametrize("elsewhere", ["https://example.com/", "//example.com/", "/\\example.com", "accounts:users"])
def test_signing_in_never_leads_off_the_site(sign_in, elsewhere):
    assert sign_in(then=elsewhere).url == "/"


def test_five_wrong_passwords_pause_that_name_at_that_address(sign_in, is_signed_in, time_machine):
    assert [sign_in("wrong").status_code for _ in range(5)] == [200, 200, 200, 200, 429]
    assert "paused for 15 minutes" in sign_in().text
    assert not is_signed_in()

    time_machine.move_to(timezone.now() + timedelta(minutes=16))

    assert sign_in().status_code == 302


def test_a_stranger_cannot_lock_someone_out_from_another_address(sign_in):
    for _ in range(5):
        sign_in("wrong", REMOTE_ADDR="192.0.2.1")

    assert sign_in().status_code == 302


@pytest.mark.parametrize("forwarded", ["192.0.2.1:{port}", "[2001:db8::1]:{port}", "unknown"])
def test_the_pause_holds_behind_a_proxy_that_forwards_the_port_too(sign_in, settings, forwarded):
    settings.TRUSTED_PROXIES = 1

    tries = [sign_in("wrong", HTTP_X_FORWARDED_FOR=forwarded.format(port=port)) for port in range(50001, 50006)]

    assert [answer.status_code for answer in tries] == [200, 200, 200, 200, 429]
    assert sign_in(HTTP_X_FORWARDED_FOR=forwarded.format(port=50006)).status_code == 429
    assert sign_in(HTTP_X_FORWARDED_FOR="192.0.2.2:50007").status_code == 302


def test_signing_out_needs_a_post(client, sign_in, is_signed_in):
    sign_in()
    assert client.get("/accounts/logout/").status_code == 405
    assert is_signed_in()

    client.post("/accounts/logout/")

    assert not is_signed_in()


@pytest.fixture
def wait(settings, sign_in, time_machine):
    settings.SESSION_IDLE_SECONDS, settings.SESSION_COOKIE_AGE = 3600, 3 * 3600
    time_machine.move_to(timezone.now())
    sign_in()
    return lambda minutes: time_machine.shift(timedelta(minutes=minutes))


def test_an_idle_session_ends_and_says_so(client, wait):
    wait(61)

    assert "Your session has expired" in client.get("/accounts/profile/", follow=True).text


def test_a_busy_session_lasts_until_its_limit(wait, is_signed_in):
    assert [wait(50) or is_signed_in() for _ in range(4)] == [True, True, True, False]


def test_polling_does_not_keep_a_session_alive(client, wait, is_signed_in):
    wait(40)
    client.get("/accounts/profile/", headers={"X-Poll": "true"})
    wait(40)

    assert not is_signed_in()


def test_htmx_is_sent_to_the_whole_sign_in_page_and_back_to_where_it_was(client, wait):
    wait(61)

    response = client.get("/jobs/1/", headers={"HX-Request": "true", "HX-Current-URL": "http://testserver/data/?a=1"})

    assert (response.status_code, response["HX-Redirect"]) == (200, "/accounts/login/?next=/data/%3Fa%3D1")
