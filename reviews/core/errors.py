"""Error pages that tell an outage from a fault of the program's or the caller's, in a view or in any middleware."""

import sys

from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.views import defaults


def server_error(request: HttpRequest) -> HttpResponse:
    return _not_available() if _comes_of_an_outage(sys.exception()) else defaults.server_error(request)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    """Django takes any session that it cannot save for one that has just been ended."""
    return _not_available() if _comes_of_an_outage(exception) else defaults.bad_request(request, exception)


def _comes_of_an_outage(error: BaseException | None) -> bool:
    while error and not isinstance(error, OperationalError | InterfaceError):
        error = error.__context__
    return error is not None


def _not_available() -> HttpResponse:
    return HttpResponse(render_to_string("503.html"), status=503, headers={"Retry-After": "10"})
