"""Why a stock is, or is not, in each index."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property

from calculation.holdings import Change, ChangeKind, Holding, Reason
from calculation.index import Index
from calculation.messages import Message, message
from calculation.registry import INDICES
from calculation.situation import Situation
from calculation.tables import Cell, Column, Cutoff, Ranking, Standing, Verdict
from reviews.committee.lookup import log_reading
from reviews.committee.models import Proposal
from reviews.committee.models.proposal import UNDER_WAY
from reviews.core import clock
from reviews.core.models import User
from reviews.indices.situations import official_situation
from reviews.research.queue import Turn, turns
from reviews.research.runs import Place, calculated_reviews, latest_priced_day, outcome_of, places_in
from reviews.research.watch import Watch, watch
from reviews.research.wording import in_column

_AT_TAKEOVER = Reason("opening", message("A constituent when the desk took the index over."))


@dataclass(frozen=True)
class Distance:
    """`places` is positive above the line. `at_the_line` is the deciding figure of the last stock above it."""

    cutoff: Cutoff
    places: int
    at_the_line: Cell

    @property
    def sentence(self) -> Message:
        if self.places > 0:
            return message("%(places)s above", places=self.places)
        return message("%(places)s below", places=-self.places) if self.places else message("Last above the line")


@dataclass(frozen=True)
class Margin:
    """How far a stock is from the rival that the review chose instead, in rank and in the deciding figure."""

    own: Standing
    rival: Standing
    measure: Column

    @property
    def sentences(self) -> list[Message]:
        if self.own.rank is None or self.rival.rank is None:
            return []
        own, theirs = (Decimal(str(standing.figures[self.measure.key])) for standing in (self.own, self.rival))
        return [
            message(
                "Rank: %(theirs)s against %(own)s, a difference of %(margin)s.",
                theirs=self.rival.rank,
                own=self.own.rank,
                margin=abs(self.own.rank - self.rival.rank),
            ),
            message(
                "%(label)s: %(theirs)s against %(own)s, a difference of %(margin)s.",
                label=self.measure.label,
                theirs=in_column(f"{theirs:f}", self.measure),
                own=in_column(f"{own:f}", self.measure),
                margin=in_column(f"{abs(own - theirs):f}", self.measure),
            ),
        ]


@dataclass(frozen=True)
class Reading:
    """A stock in one ranking: a review's, or without a `proposal` the watch list's, which may count on `assumed`."""

    day: date
    ranking: Ranking
    standing: Standing
    proposal: Proposal | None = None
    assumed: Proposal | None = None

    @property
    def turn(self) -> Turn | None:
        return turns(self.ranking).get(self.standing.code)

    @property
    def is_spared(self) -> bool:
        """Whether its rival got a deletion, rather than a place."""
        return self.standing.is_constituent and self.standing.verdict != Verdict.DELETED

    @property
    def margin(self) -> Margin | None:
        if (rival := self.standing.rival) is None:
            return None
        chosen = next(standing for standing in self.ranking.standings if standing.code == rival.code)
        return Margin(self.standing, chosen, self.measure)

    @property
    def figures(self) -> list[tuple[Column, Cell]]:
        return [(each, cell) for each in self.ranking.columns if (cell := self.standing.figures.get(each.key))]

    @property
    def measure(self) -> Column:
        return next(each for each in self.ranking.columns if each.key == self.ranking.measure)

    @property
    def distances(self) -> list[Distance]:
        if (rank := self.standing.rank) is None:
            return []
        figures = {each.rank: each.figures.get(self.ranking.measure) for each in self.ranking.standings}
        return [Distance(each, each.rank - rank, figures.get(each.rank)) for each in self.ranking.cutoffs]


@dataclass(frozen=True)
class Case:
    """One stock and one index. `reviews` and `proposals` are the index's that the reader may see."""

    code: str
    index: Index
    situation: Situation
    reviews: Sequence[Proposal]
    proposals: Sequence[Proposal]

    @cached_property
    def holding(self) -> Holding | None:
        return self.situation.holdings(clock.today()).get(self.code)

    @cached_property
    def history(self) -> list[Change]:
        """Every published change of its membership or factor, latest first."""
        opening = self.situation.membership.opening
        at_first = [
            Change(opening.date, self.code, ChangeKind.ADD, _AT_TAKEOVER, each)
            for each in (opening.holdings if opening else ())
            if opening and each.code == self.code
        ]
        since = (each for each in self.situation.membership.changes if each.code == self.code)
        return sorted([*at_first, *since], key=lambda each: each.date)[::-1]

    @property
    def last_move(self) -> Change | None:
        """The addition or deletion that made it what it is today."""
        return next(
            (each for each in self.history if each.kind != ChangeKind.FACTOR and each.date <= clock.today()), None
        )

    @property
    def coming(self) -> list[Change]:
        return [each for each in reversed(self.history) if each.date > clock.today()]

    @cached_property
    def proposed(self) -> list[tuple[Proposal, Change]]:
        changes = ((each, change) for each in self.proposals for change in each.current_revision.outcome.changes)
        return [(proposal, change) for proposal, change in changes if change.code == self.code]

    @cached_property
    def by_the_facts(self) -> Reason | None:
        """What settles the matter today without a ranking: the universe's rules."""
        today = clock.today()
        if self.index.reviews is None:
            return self.index.events.explain(self.situation, self.code, today)
        return self.index.reviews.ineligibility(self.situation, self.code, today)

    @cached_property
    def ranks(self) -> list[tuple[Proposal, Place]]:
        places = ((each, places_in(each.current_revision).get(self.code)) for each in self.reviews)
        return [(proposal, place) for proposal, place in places if place]

    @cached_property
    def readings(self) -> list[Reading]:
        """Its place in the latest review, and if the latest day with prices were a base date."""
        return [
            Reading(day, ranking, standing, proposal, assumed)
            for day, ranking, proposal, assumed in self._rankings()
            if day and ranking
            for standing in ranking.standings
            if standing.code == self.code
        ]

    @cached_property
    def watch(self) -> Watch | None:
        """The watch list on the latest prices, unless that would only repeat the latest review."""
        day = latest_priced_day(self.situation.facts)
        if (
            not day
            or not self.index.reviews
            or self.by_the_facts
            or (self.reviews and self.reviews[0].base_date == day)
        ):
            return None
        return watch(self.index, day, assume=True)

    def _rankings(self) -> Iterator[tuple[date | None, Ranking | None, Proposal | None, Proposal | None]]:
        for latest in self.reviews[:1]:
            yield latest.base_date, outcome_of(latest.current_revision).ranking, latest, None
        # The watch list says what stops a preview; here the page stands without it.
        if self.watch and (outcome := self.watch.outcome):
            yield (
                outcome.timing.base_date,
                outcome.ranking,
                None,
                self.watch.open_review if self.watch.assumes else None,
            )


def cases(user: User, code: str) -> list[Case]:
    """One for each index. Each proposal under embargo that they show is logged as read."""
    reviews = list(calculated_reviews(user).select_related("revision"))
    proposals = list(Proposal.objects.restrict(user).filter(state__in=UNDER_WAY).select_related("revision"))
    found = [
        Case(
            code,
            index,
            official_situation(index),
            [each for each in reviews if each.index == slug],
            [each for each in proposals if each.index == slug],
        )
        for slug, index in INDICES.items()
    ]
    for proposal in {proposal for case in found for proposal, _shown in (*case.ranks, *case.proposed)}:
        log_reading(user, proposal)
    for case in found:
        if case.watch and case.watch.assumes:
            case.watch.log_for(user)
    return found
