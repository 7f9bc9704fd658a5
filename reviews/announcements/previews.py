"""A notice before it is published: the draft that people read, and the words that an approval covers."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime, time

from reviews.announcements.content import Content
from reviews.announcements.drafting import Draft
from reviews.announcements.languages import active_language
from reviews.committee.models import Proposal
from reviews.core import clock

_NO_TIME = datetime.combine(date(2000, 1, 1), time(), clock.TOKYO)


def draft_of(proposals: Sequence[Proposal]) -> Draft:
    """The notice as it would go out at the time that is set, or else on the first day on which it may."""
    planned = proposals[0].release_at or _first_chance(proposals[0])
    return _draft(proposals, max(planned, clock.now()).astimezone(clock.TOKYO))


def words_of(proposal: Proposal) -> dict[str, Content]:
    """The proposal's own notice, less what only its publication settles.

    That is the number, the time and the sentence about an exception, to which an approver consents separately.
    """
    contents = _draft([proposal], _first_chance(proposal)).contents()
    return {
        language: replace(content, number="", published_at=_NO_TIME, exceptions=())
        for language, content in contents.items()
    }


def reading_order(contents: Mapping[str, Content]) -> list[Content]:
    """The reader's own language first."""
    return sorted(contents.values(), key=lambda content: content.language != active_language())


def _draft(proposals: Sequence[Proposal], moment: datetime) -> Draft:
    return Draft(f"{moment.year}-XXX", proposals, moment)


def _first_chance(proposal: Proposal) -> datetime:
    """Now, unless the notice must wait for a later day. On the day of publication this is always that day."""
    now = clock.now()
    consented = proposal.current_revision.exceptions.filter(publish_on__gte=now.date()).exclude(consented_by=None)
    first_day = min([proposal.timing.announce_from or date.min, *consented.values_list("publish_on", flat=True)])
    return max(now, datetime.combine(max(first_day, now.date()), now.timetz()))
