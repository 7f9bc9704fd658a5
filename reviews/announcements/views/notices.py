"""The archive, and each notice with its files."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.cache import get_conditional_response
from django.utils.http import quote_etag
from django.views.decorators.http import require_safe

from reviews.announcements.models import Notice, NoticeFile
from reviews.announcements.search import NoticeFilter
from reviews.core.access import public
from reviews.core.pages import paginate, render_page
from reviews.core.rate_limits import rate_limit
from reviews.exports.downloads import download


@rate_limit("notice")
@public
@require_safe
def archive(request: HttpRequest) -> HttpResponse:
    search = NoticeFilter(request.GET)
    page = paginate(request, search.found.with_correction_mark(), per_page=25)
    return render_page(request, "announcements/archive.html", {"search": search, "page": page}, partial="results")


@rate_limit("notice")
@public
@require_safe
def notice(request: HttpRequest, number: str) -> HttpResponse:
    found = get_object_or_404(Notice, number=number)
    content = found.content
    context = {
        "notice": found,
        "content": content,
        "related": found.related(),
        "corrections": found.corrections(),
        "files": found.files.defer("content"),
    }
    return render(request, "announcements/notice.html", context)


@rate_limit("notice")
@public
@require_safe
def notice_file(request: HttpRequest, number: str, stem: str, extension: str) -> HttpResponse:
    file = get_object_or_404(NoticeFile, notice__number=number, name=f"{stem}.{extension}")
    etag = quote_etag(file.sha256)
    response = download(bytes(file.content), file.name, inline=file.format == "pdf")
    response["ETag"] = etag
    return get_conditional_response(request, etag=etag, response=response) or response


@rate_limit("notice")
@public
@require_safe
def checksums(request: HttpRequest, number: str) -> HttpResponse:
    """In the form that `sha256sum --check` reads."""
    files = NoticeFile.objects.filter(notice__number=number).values_list("sha256", "name")
    if not files:
        raise Http404
    return HttpResponse("".join(f"{sha256}  {name}\n" for sha256, name in files), content_type="text/plain")


@rate_limit("notice")
@public
@require_safe
def for_decision(request: HttpRequest, pk: int) -> HttpResponse:
    return redirect(get_object_or_404(Notice.objects.headlines(), publications__proposal__decision=pk))
