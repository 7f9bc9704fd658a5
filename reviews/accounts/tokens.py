"""Issuing, checking and revoking the tokens that programs send as `Authorization: Bearer ...`."""

import hashlib
import secrets

from django.conf import settings
from django.http import HttpRequest
from django.utils.deprecation import MiddlewareMixin

from calculation.messages import Refusal, message
from reviews.accounts.models import Token
from reviews.core import audit, clock
from reviews.core.access import require_role
from reviews.core.locks import exclusive
from reviews.core.models import User
from reviews.core.roles import Role


def scopes_of(user: User) -> list[Token.Scope]:
    return list(Token.Scope) if user.has_role(Role.STAFF) else [Token.Scope.READ]


def issue(user: User, name: str, scope: Token.Scope) -> str:
    """The new token's secret, which cannot be shown again."""
    if scope not in scopes_of(user):
        raise Refusal("Only index staff can have a token that sends prices.")
    secret = f"idt_{secrets.token_urlsafe(32)}"
    with exclusive():
        token = Token.objects.create(user=user, name=name, scope=scope, prefix=secret[:10], digest=_digest(secret))
        audit.record(user, "token.issued", token, message("Issued the token “%(name)s”.", name=name), scope=str(scope))
    return secret


def revoke(token: Token, *, by: User) -> None:
    if token.user_id != by.pk:
        require_role(by, Role.ADMINISTRATOR)
    with exclusive():
        if Token.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=clock.now()):
            audit.record(by, "token.revoked", token, message("Revoked the token “%(name)s”.", name=token.name))


def holder(request: HttpRequest, scope: Token.Scope) -> User | None:
    """Whose live token of this scope the request carries. It lapses with its holder's account or role."""
    kind, _, secret = request.headers.get("Authorization", "").partition(" ")
    if kind.lower() != "bearer":
        return None
    live = Token.objects.filter(scope=scope, revoked_at=None, user__is_active=True).select_related("user")
    token = live.filter(digest=_digest(secret.strip())).first()
    if token is None or scope not in scopes_of(token.user):
        return None
    if token.last_used_on != clock.today():
        Token.objects.filter(pk=token.pk).update(last_used_on=clock.today())
    return token.user


class ReadTokenMiddleware(MiddlewareMixin):
    """On a site that requires a login, a token opens the public routes."""

    def process_request(self, request: HttpRequest) -> None:
        if settings.REQUIRE_LOGIN and request.method in {"GET", "HEAD"} and holder(request, Token.Scope.READ):
            request.has_read_token = True  # type: ignore[attr-defined]


def _digest(secret: str) -> str:
    # The secret is 256 random bits, so a fast hash is enough.
    return hashlib.sha256(secret.encode()).hexdigest()
