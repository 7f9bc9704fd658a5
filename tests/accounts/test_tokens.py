import pytest
from django.test import Client

from calculation.messages import Refusal
from reviews.accounts import tokens
from reviews.accounts.models import Token
from reviews.core.models import AuditEntry

READ, TICKS = Token.Scope.READ, Token.Scope.TICKS


@pytest.fixture
def holder(rf):
    return lambda secret, scope: tokens.holder(rf.get("/", headers={"Authorization": f"Bearer {secret}"}), scope)


def test_a_token_is_shown_once_and_stored_only_as_a_hash(client, cast, holder):
    client.force_login(cast["analyst"])

    secret = client.post("/accounts/tokens/", {"name": "script", "scope": "read"}).context["secret"]

    assert holder(secret, READ) == cast["analyst"]
    assert secret not in client.get("/accounts/tokens/").text
    assert secret not in str([*Token.objects.values(), *AuditEntry.objects.values()])


def test_a_token_serves_one_purpose_and_lapses_with_the_role(cast, holder):
    secret = tokens.issue(cast["staff"], "feed", TICKS)
    assert (holder(secret, TICKS), holder(secret, READ), holder(secret[:-1], TICKS)) == (cast["staff"], None, None)

    cast["staff"].set_roles(["analyst"])

    assert holder(secret, TICKS) is None
    with pytest.raises(Refusal, match="Only index staff"):
        tokens.issue(cast["staff"], "feed", TICKS)


@pytest.mark.parametrize(("role", "revoked"), [("analyst", True), ("administrator", True), ("staff", False)])
def test_only_its_holder_or_an_administrator_revokes_it(client, cast, holder, role, revoked):
    secret = tokens.issue(cast["analyst"], "script", READ)
    client.force_login(cast[role])

    client.post(f"/accounts/tokens/{Token.objects.get().pk}/revoke/")

    assert (holder(secret, READ) is None) == revoked


def test_on_a_closed_site_a_token_opens_public_pages_and_nothing_more(cast, settings):
    settings.REQUIRE_LOGIN = True
    program = Client(headers={"Authorization": f"Bearer {tokens.issue(cast['staff'], 'script', READ)}"})

    assert Client().get("/announcements/").status_code == 302
    assert program.get("/announcements/").status_code == 200
    assert program.get("/proposals/").status_code == 302
