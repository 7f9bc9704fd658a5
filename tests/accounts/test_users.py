import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from reviews.accounts import tokens
from reviews.accounts.models import Token
from reviews.core import audit, jobs
from reviews.core.models import User

FIELDS = {"first_name": "<b>佐藤</b>", "email": "sato@example.com", "language": "ja", "roles": ["staff", "auditor"]}


@pytest.fixture(autouse=True)
def administrator(client, cast):
    client.force_login(cast["administrator"])
    return cast["administrator"]


def test_a_new_user_is_invited_by_mail_and_by_a_link_to_hand_over(client, mailoutbox):
    page = client.post("/users/add/", FIELDS | {"username": "sato"}, follow=True)
    jobs.run_queued()

    sato = User.objects.get(username="sato")
    assert (sato.roles, sato.has_usable_password()) == ({"staff", "auditor"}, False)
    assert mailoutbox[0].to == ["sato@example.com"]
    assert "/accounts/password/" in page.context["invitation"]
    assert "<b>佐藤" not in client.get("/users/").text


def test_no_link_into_an_account_in_use_is_shown(client, approver):
    assert "/accounts/password/" not in client.get(f"/users/{approver.pk}/").text


def test_a_change_of_roles_is_logged(client, approver):
    client.post(f"/users/{approver.pk}/", FIELDS)

    assert User.objects.get(pk=approver.pk).roles == {"staff", "auditor"}
    assert audit.entries_about(approver).get().details["roles"] == ["auditor", "staff"]


def test_deactivating_ends_sessions_and_tokens_for_good(client, approver, sign_in, is_signed_in):
    theirs = Client()
    sign_in(using=theirs)
    tokens.issue(approver, "script", Token.Scope.READ)

    client.post(f"/users/{approver.pk}/deactivate/")
    assert sign_in(using=Client()).status_code == 200
    client.post(f"/users/{approver.pk}/reactivate/")

    assert not is_signed_in(theirs)
    assert Token.objects.get().revoked_at
    assert sign_in(using=theirs).status_code == 302


@pytest.mark.parametrize("step", ["", "deactivate/"])
def test_the_last_administrator_stays(client, administrator, step):
    page = client.post(f"/users/{administrator.pk}/{step}", FIELDS, follow=True)

    assert "must keep one administrator" in page.text
    assert list(User.with_role("administrator")) == [administrator]


def test_the_list_takes_no_more_queries_for_more_users(client, django_assert_num_queries):
    with CaptureQueriesContext(connection) as before:
        client.get("/users/")
    expected = len(before)
    User.objects.bulk_create(User(username=f"user{n}") for n in range(10))

    with django_assert_num_queries(expected):
        client.get("/users/")
