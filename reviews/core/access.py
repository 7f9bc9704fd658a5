"""Who may call a view. Each decorator leaves its rule on the view, where the route tests read it."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponseBase
from django_htmx.middleware import HtmxDetails

from calculation.messages import Refusal
from reviews.core.models import User
from reviews.core.roles import Role

View = Callable[..., HttpResponseBase]


class DeskRequest(HttpRequest):
    """The request that a view behind `role_required` or `signed_in` receives."""

    user: User
    htmx: HtmxDetails


def role_required(*roles: Role) -> Callable[[View], View]:
    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: DeskRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
            if not request.user.has_role(*roles):
                raise PermissionDenied
            return view(request, *args, **kwargs)

        guarded.access = roles  # type: ignore[attr-defined]
        return guarded

    return decorate


def signed_in(view: View) -> View:
    view.access = "signed in"  # type: ignore[attr-defined]
    return view


def public(view: View) -> View:
    """Open to visitors, unless the site is set to require a login."""

    @wraps(view)
    def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if not may_read_public(request):
            return redirect_to_login(request.get_full_path())
        return view(request, *args, **kwargs)

    guarded.access = "public"  # type: ignore[attr-defined]
    return login_not_required(guarded)


def may_read_public(request: HttpRequest) -> bool:
    """A token opens what is public and no more: its request stays anonymous."""
    return not settings.REQUIRE_LOGIN or request.user.is_authenticated or getattr(request, "has_read_token", False)


def require_role(user: User, role: Role) -> None:
    """For services, which must hold their rules whoever calls them."""
    if not user.has_role(role):
        raise Refusal("Your account does not have the role that this step needs.")


def may_call(request: HttpRequest, view: View) -> bool:
    """Whether the view's rule lets this request's user in."""
    rule, user = getattr(view, "access", "signed in"), getattr(request, "user", None)
    if not isinstance(user, User):
        return rule == "public" and not settings.REQUIRE_LOGIN
    return user.has_role(*rule) if isinstance(rule, tuple) else True


def always_open(view: View) -> View:
    """Open even when the site requires a login: signing in, the health check, and views that check a token."""
    view.access = "open"  # type: ignore[attr-defined]
    return login_not_required(view)
