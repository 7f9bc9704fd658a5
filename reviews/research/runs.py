"""The runs of a review that the research pages read: stored ones, and previews calculated on demand."""

import zlib
from dataclasses import dataclass, field
from datetime import date
from functools import lru_cache

import msgspec

from calculation.calendar import DAY
from calculation.facts import Facts
from calculation.index import Index
from calculation.messages import Refusal
from calculation.outcome import Outcome
from calculation.situation import Situation
from calculation.tables import Verdict
from reviews.committee.computing import review_rules
from reviews.committee.models import Proposal, Revision
from reviews.committee.models.proposal import STANDING, UNDER_WAY, Kind, ProposalQuerySet, State
from reviews.core import clock
from reviews.core.encoding import digest
from reviews.core.models import User
from reviews.indices.situations import calendar_situation, official_situation


class Place(msgspec.Struct, frozen=True):
    """The part of a standing that a history needs, which decodes in a fraction of the time."""

    code: str
    rank: int | None
    verdict: Verdict


class _Places(msgspec.Struct):
    standings: list[Place]


class _Ranked(msgspec.Struct):
    ranking: _Places | None = None


@dataclass(frozen=True)
class Earlier:
    """The ranks at the review before."""

    base_date: date
    ranks: dict[str, int | None]


@dataclass(frozen=True)
class _Question:
    """Equal whenever the answer must be: the facts are shared by content, and `state` digests the rest."""

    day: date
    facts: Facts
    state: str
    index: Index = field(compare=False)
    situation: Situation = field(compare=False)


def current_outcome(proposal: Proposal) -> Outcome | None:
    """None for a proposal that awaits its calculation: an older revision no longer holds."""
    revision = proposal.revision
    return revision.outcome if revision and proposal.state not in {State.DUE, State.BLOCKED} else None


def calculated_reviews(user: User) -> ProposalQuerySet:
    """The reviews that stand or are under way, latest first."""
    reviews = Proposal.objects.restrict(user).filter(kind=Kind.REVIEW, state__in=(*STANDING, *UNDER_WAY))
    return reviews.order_by("-base_date", "-id")


def places_in(revision: Revision) -> dict[str, Place]:
    return _places(bytes(revision.packed_outcome))


def latest_priced_day(facts: Facts) -> date | None:
    last = facts.prices.last_day
    return last and facts.calendar.on_or_before(min(last, clock.today()))


def preview(index: Index, situation: Situation, day: date) -> Outcome:
    """The index's next review, as if `day` were its base date."""
    last = situation.facts.prices.last_day
    if last and day > last:
        raise Refusal("Prices are loaded only up to %(last)s. Choose that day or an earlier one.", last=last)
    state = digest([index.slug, situation.membership, situation.amendments])
    return _preview(_Question(day, situation.facts, state, index, situation))


def review_before(index: Index, day: date) -> Earlier | None:
    """As the desk published it; for a review in the loaded history, as the rules give it."""
    try:
        base_date = review_rules(index).timetable.latest_base_date(calendar_situation(index), day - DAY)
        published = Proposal.objects.filter(index=index.slug, kind=Kind.REVIEW, base_date=base_date, state__in=STANDING)
        if (proposal := published.select_related("revision").order_by("id").last()) and proposal.revision:
            return Earlier(base_date, {code: each.rank for code, each in places_in(proposal.revision).items()})
        situation = official_situation(index)
        ranking = preview(index, situation, base_date).ranking if situation.holdings(base_date) else None
    except Refusal:
        return None
    return Earlier(base_date, {each.code: each.rank for each in ranking.standings}) if ranking else None


@lru_cache(maxsize=8)
def _preview(question: _Question) -> Outcome:
    return review_rules(question.index).preview(question.situation, question.day)


@lru_cache(maxsize=64)
def _places(packed: bytes) -> dict[str, Place]:
    ranking = msgspec.json.decode(zlib.decompress(packed), type=_Ranked).ranking
    return {each.code: each for each in ranking.standings} if ranking else {}
