"""The time of day at which a notice goes out. One that is published while the market is open moves prices at once."""

from collections.abc import Iterable, Sequence
from datetime import datetime, time

from calculation.index import Index
from calculation.levels.parameters import AFTERNOON_CLOSE, MORNING_OPEN
from reviews.committee.models import Proposal
from reviews.committee.notice import bar_to_publishing
from reviews.core import clock
from reviews.indices.situations import calendar_situation
from reviews.market.known import load_calendar

# Only what the form offers first: staff can set any time.
USUAL_TIME = time(16)


def is_market_open(indices: Iterable[Index], moment: datetime) -> bool:
    """From the morning's open to the afternoon's close. The lunch break counts, since orders are taken in it."""
    local = moment.astimezone(clock.TOKYO)
    editions = (calendar_situation(index).edition(local.date()) for index in indices)
    is_in_hours = any(edition[MORNING_OPEN] <= local.time() < edition[AFTERNOON_CLOSE] for edition in editions)
    return is_in_hours and load_calendar().is_business_day(local.date())


def first_usual_time(proposals: Sequence[Proposal]) -> datetime | None:
    """The usual time of the first day on which all of them may be published. `None` once that has passed."""
    now = clock.now()
    days = {now.date(), load_calendar().next(now.date())}
    for proposal in filter(lambda proposal: proposal.revision, proposals):
        days |= {proposal.timing.announce_from or now.date()}
        days |= set(proposal.current_revision.exceptions.values_list("publish_on", flat=True))
    for day in sorted(days):
        moment = datetime.combine(day, USUAL_TIME, clock.TOKYO)
        if moment > now and all(proposal.revision and not bar_to_publishing(proposal, day) for proposal in proposals):
            return moment
    return None
