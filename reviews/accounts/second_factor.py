"""Codes from an authenticator app (TOTP). Whoever has one set up gets no session without a code."""

from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin
from django_otp.plugins.otp_totp.models import TOTPDevice

from calculation.messages import Refusal, message
from reviews.accounts.sessions import end_sessions
from reviews.core import audit
from reviews.core.access import View, require_role
from reviews.core.locks import exclusive
from reviews.core.models import User
from reviews.core.pages import go_to
from reviews.core.roles import Role

WRONG_CODE = message("That code is wrong or already used. Wait for the next one and try again.")


def is_required(user: User) -> bool:
    return bool(settings.REQUIRE_TOTP) and not settings.DEMO and user.has_role(Role.APPROVER)


def is_set_up(user: User) -> bool:
    return bool(TOTPDevice.objects.filter(user=user, confirmed=True).exists())


def pending_device(user: User) -> TOTPDevice:
    with exclusive():
        return TOTPDevice.objects.get_or_create(user=user, confirmed=False, defaults={"name": "app"})[0]


def verify(user: User, code: str, *, confirmed: bool = True) -> None:
    """Each wrong code doubles the wait before the next is looked at."""
    with exclusive():
        device = TOTPDevice.objects.filter(user=user, confirmed=confirmed).first()
        is_right = device is not None and device.verify_token(code)
    # Refused outside the transaction, which must keep the count of failures.
    if not is_right:
        raise Refusal(WRONG_CODE)


def switch_on(user: User, code: str, *, session_key: str | None) -> None:
    verify(user, code, confirmed=False)
    with exclusive():
        TOTPDevice.objects.filter(user=user).update(confirmed=True)
        end_sessions(user, keep=session_key)
        audit.record(user, "user.totp_on", user, message("Switched on two-step sign-in."))


def switch_off(user: User, code: str) -> None:
    if is_required(user):
        raise Refusal("Approvers must keep two-step sign-in on this site.")
    verify(user, code)
    with exclusive():
        TOTPDevice.objects.filter(user=user).delete()
        audit.record(user, "user.totp_off", user, message("Switched off two-step sign-in."))


def reset(user: User, *, by: User | None) -> None:
    """For a lost phone. Without an administrator, it was asked for on the server's command line."""
    if by is not None:
        require_role(by, Role.ADMINISTRATOR)
    if by == user:
        raise Refusal("Another administrator must reset your two-step sign-in.")
    with exclusive():
        TOTPDevice.objects.filter(user=user).delete()
        end_sessions(user)
        summary = message("Reset the two-step sign-in of %(name)s.", name=user.username)
        audit.record(by, "user.totp_reset", user, summary)


class SecondFactorMiddleware(MiddlewareMixin):
    """Someone who must have a second factor can do nothing else until it is set up."""

    def process_view(self, request: HttpRequest, view: View, *_: Any) -> HttpResponse | None:
        user, page = request.user, getattr(request.resolver_match, "view_name", None)
        if getattr(view, "access", None) == "open" or page == "accounts:two_step" or not isinstance(user, User):
            return None
        return go_to(request, "accounts:two_step") if is_required(user) and not is_set_up(user) else None
