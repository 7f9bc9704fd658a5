"""Every route of the API, its description included, behind the site's access rule and with an ETag."""

from functools import wraps
from typing import Any

from django.http import HttpRequest, HttpResponseBase, JsonResponse
from django.urls import URLPattern
from django.utils.translation import gettext as _
from django.views.decorators.http import conditional_page, require_safe

from reviews.announcements.api.v1 import api
from reviews.core.access import View, may_read_public, public


def _guarded(view: View) -> View:
    open_view = public(require_safe(conditional_page(view)))

    @wraps(open_view)
    def guarded(request: HttpRequest, **arguments: Any) -> HttpResponseBase:
        if may_read_public(request):
            return open_view(request, **arguments)
        # A program has no use for the sign-in page.
        problem = {"detail": _("This site requires a token. Send it as “Authorization: Bearer TOKEN”.")}
        return JsonResponse(problem, status=401, headers={"WWW-Authenticate": "Bearer"})

    return guarded


app_name = "api"
urlpatterns = [
    URLPattern(route.pattern, _guarded(route.callback), name=route.name)
    for route in api.urls[0]
    if isinstance(route, URLPattern)
]
