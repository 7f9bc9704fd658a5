"""Limits on requests from those who have not signed in. Each web process counts for itself, so none needs Redis."""

import time
from collections.abc import Callable
from typing import Any, Literal

from django.conf import settings
from django.core.cache import cache
from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from reviews.core.access import View
from reviews.core.client_addresses import client_address

WINDOW_SECONDS = 60


def rate_limit(budget: Literal["notice", "form"]) -> Callable[[View], View]:
    """Move a view off the default budget.

    `notice` is for what a whole market fetches at once. `form` is for a POST that sends mail or tries a password.
    """

    def decorate(view: View) -> View:
        view.rate_budget = budget  # type: ignore[attr-defined]
        return view

    return decorate


class RateLimitMiddleware(MiddlewareMixin):
    def process_view(self, request: HttpRequest, view: View, *_arguments: Any) -> HttpResponse | None:
        if request.user.is_authenticated:
            return None
        budget = getattr(view, "rate_budget", "default")
        if budget == "form" and request.method != "POST":
            budget = "default"
        window, elapsed = divmod(int(time.time()), WINDOW_SECONDS)
        if _count(f"rate:{budget}:{window}:{client_address(request)}") <= settings.RATE_LIMITS[budget]:
            return None
        return HttpResponse(
            _("Too many requests. Wait a minute and try again."),
            content_type="text/plain; charset=utf-8",
            status=429,
            headers={"Retry-After": str(WINDOW_SECONDS - elapsed)},
        )


def _count(key: str) -> int:
    try:
        return cache.incr(key)
    except ValueError:
        cache.add(key, 1, WINDOW_SECONDS)
        return 1
