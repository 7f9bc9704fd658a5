"""What holds for every response."""

from collections.abc import Callable
from urllib.parse import urlsplit

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse, HttpResponsePermanentRedirect
from django.middleware.common import CommonMiddleware
from django.shortcuts import resolve_url
from django.template.loader import render_to_string
from django.utils.cache import patch_vary_headers
from django.utils.html import format_html
from django_htmx.http import HttpResponseClientRedirect
from django_htmx.middleware import HtmxDetails

Respond = Callable[[HttpRequest], HttpResponse]


class HostCheckMiddleware(CommonMiddleware):
    """Django's, which refuses an unknown Host, but for the health check.

    A load balancer asks for that at the machine's own address, and its answer is not built from the Host.
    """

    def process_request(self, request: HttpRequest) -> HttpResponsePermanentRedirect | None:
        return None if request.path_info == "/healthz" else super().process_request(request)


def refuse_null_characters(respond: Respond) -> Respond:
    """PostgreSQL cannot so much as search for one."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if "\0" in request.path or "%00" in request.META.get("QUERY_STRING", ""):
            raise BadRequest
        return respond(request)

    return middleware


def keep_out_of_caches(respond: Respond) -> Respond:
    """What a signed-in user sees may be under embargo, so no browser or proxy may store it."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = respond(request)
        patch_vary_headers(response, ["HX-Request"])
        if request.user.is_authenticated:
            response["Cache-Control"] = "no-store"
        else:
            response.setdefault("Cache-Control", "no-cache")
        return response

    return middleware


def complete_fragments(respond: Respond) -> Respond:
    """Give htmx the messages that a fragment leaves out, and never the sign-in page as a fragment."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = respond(request)
        htmx = HtmxDetails(request)
        if not htmx:
            return response
        if urlsplit(response.get("Location", "")).path == resolve_url(settings.LOGIN_URL):
            return HttpResponseClientRedirect(redirect_to_login(htmx.current_url_abs_path or "/").url)
        if _is_swapped_in(response):
            _append_messages(request, response)
        return response

    return middleware


def _is_swapped_in(response: HttpResponse) -> bool:
    leaves_page = "HX-Redirect" in response or "HX-Refresh" in response
    is_html = response.get("Content-Type", "").startswith("text/html") and not response.streaming
    return response.status_code == 200 and is_html and not leaves_page


def _append_messages(request: HttpRequest, response: HttpResponse) -> None:
    waiting = messages.get_messages(request)
    # After a step, the messages of the step before go even when there are no new ones.
    if not getattr(waiting, "used", False) and (waiting or request.method == "POST"):
        callouts = render_to_string("core/_messages.html", {"messages": waiting})
        response.write(format_html('<div hx-swap-oob="innerHTML:#messages">{}</div>', callouts))
