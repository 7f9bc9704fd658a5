"""The newest notices as an Atom feed."""

from datetime import UTC, datetime

from django.http import HttpRequest, HttpResponse, HttpResponseBadRequest
from django.urls import reverse
from django.utils.feedgenerator import Atom1Feed
from django.utils.html import escape
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django.views.decorators.http import conditional_page, require_safe

from reviews.announcements.addresses import absolute
from reviews.announcements.labels import demo_marked
from reviews.announcements.languages import active_language
from reviews.announcements.search import NoticeFilter
from reviews.core.access import public
from reviews.core.rate_limits import rate_limit

_NEWEST = 50
_NEVER = datetime(1970, 1, 1, tzinfo=UTC)


class _NoticeFeed(Atom1Feed):
    def latest_post_date(self) -> datetime:
        # Django's own reads the clock when there are no entries, which would change an empty feed's ETag.
        return max((item["updateddate"] for item in self.items), default=_NEVER)


@rate_limit("notice")
@public
@require_safe
@conditional_page
def feed(request: HttpRequest) -> HttpResponse:
    """Takes the archive's filters."""
    search = NoticeFilter(request.GET)
    if not search.is_valid():
        return HttpResponseBadRequest(search.errors.as_text(), content_type="text/plain; charset=utf-8")
    atom = _NoticeFeed(
        title=demo_marked(_("Index Desk announcements")),
        link=absolute(reverse("announcements:archive")),
        description="",
        feed_url=absolute(request.get_full_path()),
        feed_guid=_identity(search),
        author_name="Index Desk",
        language=active_language(),
    )
    for notice in search.found[:_NEWEST]:
        address = absolute(notice.get_absolute_url())
        summary = notice.summary
        if notice.changes_the_index:
            summary = _("%(summary)s. Effective %(day)s.") % {"summary": summary, "day": notice.effective_date}
        if not notice.changes_the_index:
            summary = notice.summary
        atom.add_item(
            title="".join(each if each.isprintable() else " " for each in notice.headline),
            link=address,
            description=escape(summary),  # Atom declares a summary to be HTML.
            unique_id=address,
            pubdate=notice.published_at,
            updateddate=notice.published_at,
            categories=[notice.index, notice.kind],
        )
    return HttpResponse(atom.writeString("utf-8"), content_type=atom.content_type)


def _identity(search: NoticeFilter) -> str:
    """The archive's address with the same filters, however they were ordered or padded, so each feed has its own."""
    filters = {name: value for name, value in sorted(search.form.cleaned_data.items()) if value}
    return absolute(reverse("announcements:archive")) + (f"?{urlencode(filters)}" if filters else "")
