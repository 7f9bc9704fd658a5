"""The feed, and the list of what has arrived."""

from collections.abc import Iterator
from contextlib import contextmanager
from shutil import copyfileobj
from tempfile import TemporaryFile

from django.conf import settings
from django.core.files import File
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_POST, require_safe

from calculation.messages import Refusal
from reviews.accounts import tokens
from reviews.accounts.models import Token
from reviews.arrivals.models import Arrival
from reviews.arrivals.receiving import Incoming, receive
from reviews.core import clock
from reviews.core.access import DeskRequest, always_open, role_required
from reviews.core.pages import paginate
from reviews.core.roles import INSIDERS
from reviews.core.wording import say
from reviews.market import uploads
from reviews.market.models import Upload


@role_required(*INSIDERS)
@require_safe
def arrival_list(request: DeskRequest) -> HttpResponse:
    arrivals = Arrival.objects.for_listing()
    context = {
        "waiting": arrivals.needing_staff(clock.today()),
        "page": paginate(request, arrivals),
        "inbox": settings.INBOX,
    }
    return render(request, "arrivals/list.html", context)


@always_open
@csrf_exempt
@require_POST
def feed(request: HttpRequest) -> HttpResponse:
    """Takes one file as the body, or several as a multipart form. It answers once they are stored, not imported."""
    if (sender := tokens.holder(request, Token.Scope.FILES)) is None:
        refusal = {"error": _("Send a token for data files as “Authorization: Bearer TOKEN”.")}
        return JsonResponse(refusal, status=401, headers={"WWW-Authenticate": "Bearer"})
    length = request.META.get("CONTENT_LENGTH") or ""
    size = int(length) if length.isdecimal() else 0
    try:
        uploads.require_within_limit(size)
    except Refusal as refused:
        return JsonResponse({"error": say(refused.message)}, status=413)
    try:
        with _posted_files(request, size) as files:
            arrivals = receive(files, Upload.Channel.FEED, sender)
    except Refusal as refused:
        return JsonResponse({"error": say(refused.message)}, status=400)
    receipts = [{"name": arrival.name, "size": arrival.size, "sha256": arrival.sha256} for arrival in arrivals]
    return JsonResponse({"received": receipts}, status=202)


@contextmanager
def _posted_files(request: HttpRequest, size: int) -> Iterator[list[Incoming]]:
    """The request is read to its end first, so that a slow sender keeps no transaction open."""
    with TemporaryFile() as body:
        if request.content_type == "multipart/form-data":
            posted: list[File[bytes]] = [file for _field, files in request.FILES.lists() for file in files]
        else:
            copyfileobj(request, body)
            if body.tell() != size:
                raise Refusal("The file was cut short. Send it again.")
            posted = [File(body, request.GET.get("name"))] if size else []
        if not posted:
            raise Refusal("Send a file as the body, with its Content-Length, or as a part of a multipart form.")
        yield [Incoming(file.name or "file", file.chunks(uploads.PART_BYTES)) for file in posted]
