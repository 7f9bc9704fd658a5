from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone
from django_otp.oath import totp
from django_otp.plugins.otp_totp.models import TOTPDevice

from reviews.accounts import second_factor


@pytest.fixture(autouse=True)
def _still_clock(time_machine):
    time_machine.move_to(timezone.now(), tick=False)


@pytest.fixture
def device(approver):
    return TOTPDevice.objects.create(user=approver, confirmed=True)


def code_of(device, off_by=0):
    return {"code": f"{(totp(device.bin_key) + off_by) % 10**6:06}"}


def test_a_password_alone_gives_no_session_to_someone_with_an_app(client, sign_in, is_signed_in, device):
    assert sign_in(then="/proposals/").url == "/accounts/login/code/"
    assert not is_signed_in()

    assert client.post("/accounts/login/code/", code_of(device)).url == "/proposals/"
    assert is_signed_in()


def test_a_code_alone_gives_no_session(client, is_signed_in, device):
    assert client.post("/accounts/login/code/", code_of(device)).url == "/accounts/login/"
    assert not is_signed_in()


def test_a_code_works_once(client, sign_in, is_signed_in, device):
    other = Client()
    for each in (client, other):
        sign_in(using=each)
        each.post("/accounts/login/code/", code_of(device))

    assert (is_signed_in(), is_signed_in(other)) == (True, False)


def test_a_wrong_code_makes_the_next_wait(client, sign_in, is_signed_in, device, time_machine):
    sign_in()
    assert "That code is wrong" in client.post("/accounts/login/code/", code_of(device, off_by=1)).text
    client.post("/accounts/login/code/", code_of(device))
    assert not is_signed_in()

    time_machine.shift(timedelta(seconds=5))
    client.post("/accounts/login/code/", code_of(device))

    assert is_signed_in()


def test_the_code_must_follow_the_password_within_minutes(client, sign_in, is_signed_in, device, time_machine):
    sign_in()
    time_machine.shift(timedelta(minutes=6))

    client.post("/accounts/login/code/", code_of(device))

    assert not is_signed_in()


def test_where_it_is_required_an_approver_can_only_set_it_up(client, sign_in, is_signed_in, approver, settings):
    settings.REQUIRE_TOTP = True
    other = Client()
    sign_in()
    sign_in(using=other)
    assert client.get("/proposals/").url == client.post("/accounts/tokens/").url == "/accounts/two-step/"

    assert "data:image/svg+xml" in client.get("/accounts/two-step/").text
    client.post("/accounts/two-step/", code_of(TOTPDevice.objects.get()))

    assert (is_signed_in(), is_signed_in(other)) == (True, False)


def test_it_is_required_of_approvers_only(client, cast, is_signed_in, settings):
    settings.REQUIRE_TOTP = True
    client.force_login(cast["staff"])

    assert is_signed_in()


@pytest.mark.parametrize("required", [True, False])
def test_it_can_be_switched_off_unless_required(client, approver, device, settings, required):
    settings.REQUIRE_TOTP = required
    client.force_login(approver)

    client.post("/accounts/two-step/", code_of(device))

    assert second_factor.is_set_up(approver) == required


def test_an_administrator_resets_it_for_others_only(client, cast, approver, device):
    administrator = cast["administrator"]
    TOTPDevice.objects.create(user=administrator, confirmed=True)
    client.force_login(administrator)

    for user in (approver, administrator):
        client.post(f"/users/{user.pk}/reset-two-step/")

    assert [device.user for device in TOTPDevice.objects.all()] == [administrator]
