"""The official series of an index, calculated on what the desk knows now."""

from dataclasses import replace
from datetime import date

from calculation.index import Index
from calculation.levels.holds import Scrutiny, overdue_reviews, unpublished_changes
from calculation.levels.inception import launched
from calculation.situation import Situation
from reviews.committee.models import Proposal
from reviews.indices.situations import official_situation
from reviews.levels import published
from reviews.levels.models import Hold


def level_situation(index: Index) -> Situation:
    return launched(index, official_situation(index))


def scrutiny_for_reading(index: Index, situation: Situation, last: date) -> Scrutiny:
    """Holds the closes that the facts call into doubt, and those that the daily job is holding."""
    scrutiny = _scrutiny(index, situation, last)
    standing = [hold.doubt for hold in Hold.objects.standing().filter(index=index.slug, is_fatal=False)]
    return replace(scrutiny, overdue=[*scrutiny.overdue, *standing])


def scrutiny_for_publishing(index: Index, situation: Situation, last: date) -> Scrutiny:
    """A published close cannot be taken back, so it also waits for a review that is due, and for trades."""
    scrutiny = _scrutiny(index, situation, last)
    reviews = overdue_reviews(index, situation, last, _published_keys(index))
    return replace(scrutiny, overdue=[*scrutiny.overdue, *reviews], needs_trades=True)


def _scrutiny(index: Index, situation: Situation, last: date) -> Scrutiny:
    return Scrutiny(
        published_through=published.last_closed(index) or date.min,
        released=set(Hold.objects.released().filter(index=index.slug).values_list("due_on", "key")),
        overdue=unpublished_changes(index, situation, last, _published_keys(index)),
    )


def _published_keys(index: Index) -> set[str]:
    return set(Proposal.objects.filter(index=index.slug).exclude(decision=None).values_list("key", flat=True))
