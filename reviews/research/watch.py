"""Who would be added, deleted or capped if a day were the base date."""

from dataclasses import dataclass, replace
from datetime import date

from calculation.holdings import Change
from calculation.index import Index
from calculation.messages import Message, Refusal
from calculation.outcome import Outcome
from calculation.registry import INDICES
from calculation.rulings import Ruling
from calculation.tables import Ranking, Standing, Verdict
from reviews.committee.gathering import pending_rulings, precedence, ruling_of, under_way
from reviews.committee.lookup import log_reading
from reviews.committee.models import Proposal
from reviews.committee.models.proposal import UNDER_WAY, Kind
from reviews.core.models import User
from reviews.research.queue import NAMED, turns
from reviews.research.runs import preview, situation_on

REVIEWED = {slug: index for slug, index in INDICES.items() if index.reviews}


@dataclass(frozen=True)
class Watch:
    """Either the outcome, or why there is none.

    `open_review` is the index's review that is not yet published. It `comes_first` if its base date is before the
    day, and so its changes belong to it rather than to the review that the watch list looks ahead to. The outcome
    counts on them if it `assumes` so.
    """

    index: Index
    outcome: Outcome | None = None
    obstacle: Message | None = None
    open_review: Proposal | None = None
    comes_first: bool = False
    assumes: bool = False

    @property
    def can_assume(self) -> bool:
        return self.comes_first and self.open_review is not None and self.open_review.state in UNDER_WAY

    @property
    def waiting(self) -> list[Standing]:
        ranking = self.outcome and self.outcome.ranking
        return [standing for standing in ranking.standings if standing.verdict == Verdict.WAITING] if ranking else []

    @property
    def changes(self) -> list[tuple[Change, bool]]:
        """Each change, and whether it only repeats one of the open review's."""
        proposed = set()
        if self.open_review and self.can_assume and not self.assumes:
            proposed = {(change.code, change.kind) for change in self.open_review.current_revision.outcome.changes}
        changes = self.outcome.changes if self.outcome else ()
        return [(change, (change.code, change.kind) in proposed) for change in changes]

    def log_for(self, reader: User) -> None:
        """Logs the reading of the proposals under embargo whose changes show through."""
        if (review := self.open_review) is None or not self.can_assume:
            return
        log_reading(reader, review)
        for proposal in under_way(self.index) if self.assumes else ():
            if precedence(proposal) < precedence(review):
                log_reading(reader, proposal)


def watch(index: Index, day: date, *, assume: bool = False) -> Watch:
    """With `assume`, an open review that comes first goes through, and so do the open proposals that it builds on."""
    reviews = sorted(Proposal.objects.unfinished().filter(index=index.slug, kind=Kind.REVIEW), key=precedence)
    earlier = [review for review in reviews if review.base_date and review.base_date < day]
    review = next(iter(earlier[::-1] or reviews), None)
    found = Watch(index, open_review=review, comes_first=bool(earlier))
    pending: tuple[Ruling, ...] = ()
    if review and assume and found.can_assume:
        found, pending = replace(found, assumes=True), (*pending_rulings(index, before=review), ruling_of(review))
    try:
        return replace(found, outcome=preview(index, situation_on(index, day, pending), day))
    except Refusal as refusal:
        return replace(found, obstacle=refusal.message)


def next_in_line(ranking: Ranking) -> list[Standing]:
    """The first stocks that the rules would add next, and the first that they would delete."""
    return [turn.standing for turn in turns(ranking, NAMED).values()]
