"""What the log's subjects are called. An entry holds only a kind and an id, such as `proposal:12`."""

from collections.abc import Callable, Collection
from typing import Any

from django.db.models import QuerySet

from reviews.announcements.models import Notice
from reviews.committee.models import Proposal
from reviews.committee.titles import full_title
from reviews.core import audit
from reviews.core.models import User
from reviews.core.wording import say
from reviews.meetings.models import Meeting

_KINDS: tuple[tuple[QuerySet[Any], Callable[[Any], str]], ...] = (
    (Proposal.objects.all(), full_title),
    (Meeting.objects.all(), lambda meeting: say(meeting.title)),
    (Notice.objects.only("number"), lambda notice: notice.number),
    (User.objects.only("username"), lambda user: user.username),
)


def subject_titles(subjects: Collection[str] | None = None) -> dict[str, str]:
    """In the active language, for the kinds that have a name; by default, for every subject of those kinds."""
    titles: dict[str, str] = {}
    for things, title_of in _KINDS:
        prefix = f"{things.model._meta.model_name}:"
        ids = [each.removeprefix(prefix) for each in subjects or () if each.startswith(prefix)]
        wanted = things.all() if subjects is None else things.filter(pk__in=ids)
        titles |= {audit.subject_of(thing): title_of(thing) for thing in wanted}
    return titles
