"""An index's reviews so far: those that the desk calculated, and those in the loaded history."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

from calculation.index import Index
from calculation.messages import Message, Refusal, message
from calculation.outcome import Outcome
from reviews.committee.computing import review_rules
from reviews.committee.lookup import log_reading
from reviews.committee.models import Proposal
from reviews.core.models import User
from reviews.indices.situations import official_situation
from reviews.research.runs import by_the_rules, calculated_reviews, latest_priced_day


@dataclass(frozen=True)
class PastReview:
    """A review without a `proposal` is as the rules give it, which need not be what the index's provider decided."""

    index: Index
    base_date: date
    proposal: Proposal | None
    reader: User

    @property
    def label(self) -> Message:
        if self.proposal is None:
            return message("%(day)s, as the rules give it", day=self.base_date)
        return message("The review of %(day)s", day=self.base_date)

    @cached_property
    def outcome(self) -> Outcome:
        """Asking for one that is under embargo is logged. One that the loaded data cannot rank is refused."""
        if self.proposal is None:
            return by_the_rules(self.index, self.base_date)
        log_reading(self.reader, self.proposal)
        return self.proposal.current_revision.outcome

    @property
    def can_be_ranked(self) -> bool:
        try:
            return self.outcome.ranking is not None
        except Refusal:
            return False


def past_reviews(reader: User, index: Index) -> list[PastReview]:
    """One for each base date since the index's starting state, oldest first. A correction stands for its review."""
    proposals: dict[date, Proposal | None] = dict.fromkeys(_base_dates(index))
    for proposal in calculated_reviews(reader).filter(index=index.slug).order_by("id"):
        if proposal.base_date:
            proposals[proposal.base_date] = proposal
    return [PastReview(index, base_date, proposals[base_date], reader) for base_date in sorted(proposals)]


def _base_dates(index: Index) -> list[date]:
    situation = official_situation(index)
    opening, last = situation.membership.opening, latest_priced_day(situation.facts)
    if opening is None or last is None:
        return []
    years = range(opening.date.year, last.year + 1)
    days = (timing.base_date for year in years for timing in review_rules(index).schedule(situation, year))
    return [day for day in days if day and opening.date <= day <= last]
