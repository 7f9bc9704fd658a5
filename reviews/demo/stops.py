"""Where the demo's clock may be advanced to."""

from collections.abc import Iterator
from datetime import date, datetime, time

from django.contrib.auth.models import AnonymousUser

from calculation.messages import Refusal
from calculation.registry import INDICES
from reviews.committee.models import Proposal
from reviews.committee.scanning import scheduled_reviews
from reviews.core import clock
from reviews.core.models import User
from reviews.demo.generator.dates import LAST_DAY
from reviews.demo.models import MarketFeed
from reviews.indices.situations import official_situation

_MORNING = time(9)


def morning_of(day: date) -> datetime:
    return datetime.combine(day, _MORNING, clock.TOKYO)


def next_stop(user: User | AnonymousUser) -> datetime:
    """The next deadline that this user may know of. For an outsider, unpublished proposals make no difference."""
    proposals = Proposal.objects.with_deadline().restrict(user)
    days = [*_public_days(), *proposals.values_list("announce_by", flat=True)]
    releases = proposals.filter(release_at__gt=clock.now()).values_list("release_at", flat=True)
    stop = min(filter(None, [*(morning_of(day) for day in days if day > clock.today()), *releases]), default=None)
    if stop is None:
        raise Refusal("No deadline lies ahead.")
    if stop > morning_of(LAST_DAY) and MarketFeed.objects.exists():
        raise Refusal(
            "The made-up market ends on %(day)s. Run “indexdesk demo --reset” to start the story again.", day=LAST_DAY
        )
    return stop.astimezone(clock.TOKYO)


def _public_days() -> Iterator[date]:
    year = clock.today().year
    for index in INDICES.values():
        situation = official_situation(index)
        for timing in scheduled_reviews(index, situation, (year - 1, year, year + 1)):
            yield from (timing.announce_by, timing.effective_date)
            if timing.base_date:
                # A review can be calculated once its base date's prices are in.
                yield situation.calendar.next(timing.base_date)
    yield from Proposal.objects.filter(state=Proposal.State.PUBLISHED).values_list("effective_date", flat=True)
