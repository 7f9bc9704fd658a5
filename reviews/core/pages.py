"""What most views need."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from django.contrib import messages
from django.core.paginator import Page, Paginator
from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect, QueryDict
from django.shortcuts import render, resolve_url
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_http_methods
from django_htmx.http import HttpResponseClientRedirect
from django_htmx.middleware import HtmxDetails

from calculation.messages import Refusal
from reviews.core.wording import say

page_with_form = require_http_methods(["GET", "HEAD", "POST"])


def posted(request: HttpRequest) -> QueryDict | None:
    """A form's data: none until it is sent."""
    return request.POST if request.method == "POST" else None


def wants_fragment(request: HttpRequest) -> bool:
    htmx = HtmxDetails(request)
    return bool(htmx) and not htmx.boosted and not htmx.history_restore_request


def render_page(request: HttpRequest, template: str, context: Mapping[str, Any], *, partial: str) -> HttpResponse:
    """The whole page, or for htmx only its `{% partialdef %}` of that name."""
    return render(request, f"{template}#{partial}" if wants_fragment(request) else template, context)


def go_to(request: HttpRequest, to: Any, *args: Any, **kwargs: Any) -> HttpResponse:
    """Like `redirect`, but the whole page moves on even when htmx asked."""
    url = resolve_url(to, *args, **kwargs)
    return HttpResponseClientRedirect(url) if HtmxDetails(request) else HttpResponseRedirect(url)


def local_url(url: str | None) -> str:
    """An address that a request supplied, if it is on this site; else nothing."""
    return url if url and url.startswith("/") and url_has_allowed_host_and_scheme(url, allowed_hosts=None) else ""


@contextmanager
def showing_refusal(request: HttpRequest, form: BaseForm | None = None) -> Iterator[None]:
    """A refusal ends the block, and is shown above the form or else as a message."""
    try:
        yield
    except Refusal as refusal:
        if form is None:
            messages.error(request, say(refusal.message))
        else:
            form.add_error(None, say(refusal.message))


def paginate(request: HttpRequest, rows: Any, per_page: int = 50) -> "Page[Any]":
    return Paginator(rows, per_page).get_page(request.GET.get("page"))
