"""Every route of the API, its description included, behind the site's access rule and with an ETag."""

from copy import copy
from functools import wraps
from typing import Any

from django.http import HttpRequest, HttpResponseBase, JsonResponse
from django.urls import URLPattern, path
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import conditional_page

from reviews.announcements.api.description import STATUSES
from reviews.announcements.api.page import page
from reviews.announcements.api.v1 import api
from reviews.core.access import View, may_read_public, public

# django-ninja finds its own address by this name.
_ROOT = "api-root"


def _guarded(view: View) -> View:
    open_view = public(conditional_page(view))

    @wraps(open_view, assigned=())
    def guarded(request: HttpRequest, **arguments: Any) -> HttpResponseBase:
        if not may_read_public(request):
            # A program has no use for the sign-in page.
            problem = {"detail": _("This site requires a token. Send it as “Authorization: Bearer TOKEN”.")}
            return JsonResponse(problem, status=401, headers={"WWW-Authenticate": "Bearer"})
        if request.method not in {"GET", "HEAD"}:
            return JsonResponse({"detail": STATUSES[405]}, status=405, headers={"Allow": "GET, HEAD"})
        # django-ninja knows only GET. The server drops the body of a HEAD.
        as_get = copy(request)
        as_get.method = "GET"
        return open_view(as_get, **arguments)

    return csrf_exempt(guarded)


def _unknown(request: HttpRequest, rest: str) -> HttpResponseBase:
    return JsonResponse({"detail": _("The API has no such address. Its page at /api/v1/ lists them.")}, status=404)


app_name = "api"
urlpatterns = [
    path("", page, name=_ROOT),
    *(
        URLPattern(route.pattern, _guarded(route.callback), name=route.name)
        for route in api.urls[0]
        if isinstance(route, URLPattern) and route.name != _ROOT
    ),
    path("<path:rest>", _guarded(_unknown), name="unknown"),
]
