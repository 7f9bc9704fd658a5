"""The runs of a review that the research pages read: stored ones, and previews calculated on demand."""

import zlib
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import date
from functools import lru_cache, partial

import msgspec

from calculation.calendar import DAY
from calculation.corrections import substance
from calculation.facts import Facts
from calculation.index import Index
from calculation.messages import Refusal
from calculation.outcome import Outcome
from calculation.rulings import Ruling
from calculation.situation import Situation
from calculation.tables import SECTORS, Table, Verdict
from reviews.committee.computing import replay, review_rules
from reviews.committee.models import Proposal, Revision
from reviews.committee.models.proposal import STANDING, UNDER_WAY, Kind, ProposalQuerySet, State
from reviews.core import clock
from reviews.core.encoding import digest
from reviews.core.models import User
from reviews.indices.models import Decision
from reviews.indices.situations import calendar_situation, current_pin, situation_at
from reviews.market.known import load_facts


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
    is_preview: bool
    index: Index = field(compare=False)
    situation: Situation = field(compare=False)


@dataclass(frozen=True)
class _Stored:
    """A stored run, known by its bytes, and the way to make it again."""

    packed: bytes
    run_again: Callable[[], Outcome | None] = field(compare=False)


def explained(packed: bytes, run_again: Callable[[], Outcome | None]) -> Outcome:
    """A stored outcome, with all that today's rules can say about it.

    Release 1.0 stored no queue and no rivals. Such a run is made again on its pinned inputs, and lends its ranking,
    tables and options if it reaches the same changes. What is stored stays as it is.
    """
    stored = Revision.unpack(packed)
    return _explained(_Stored(packed, run_again)) if stored.ranking and stored.ranking.queue is None else stored


def outcome_of(revision: Revision) -> Outcome:
    return explained(bytes(revision.packed_outcome), partial(replay, revision))


def sector_balance(outcome: Outcome | None) -> Table | None:
    """The table of sectors, which only a review that balances them has."""
    tables = outcome.tables if outcome and outcome.ranking else ()
    return next((table for table in tables if table.key == SECTORS), None)


def current_outcome(proposal: Proposal) -> Outcome | None:
    """None for a proposal that awaits its calculation: an older revision no longer holds."""
    revision = proposal.revision
    return outcome_of(revision) if revision and proposal.state not in {State.DUE, State.BLOCKED} else None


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
    return _answer(_question(index, situation, day, is_preview=True))


def by_the_rules(index: Index, base_date: date) -> Outcome:
    """A review that the desk did not calculate, as the rules give it."""
    return _answer(_question(index, situation_on(index, base_date), base_date, is_preview=False))


def situation_on(index: Index, day: date, pending: tuple[Ruling, ...] = ()) -> Situation:
    """An earlier day knows nothing of what was published after it, such as the very review that it foreshadows."""
    pin = current_pin(index)
    if day != latest_priced_day(load_facts()):
        known = Decision.objects.filter(index=index.slug, published_at__date__lte=day)
        pin = replace(pin, decision_ids=tuple(known.values_list("id", flat=True)))
    return situation_at(index, pin, pending)


def review_before(index: Index, day: date) -> Earlier | None:
    """As the desk published it; for a review in the loaded history, as the rules give it."""
    try:
        base_date = review_rules(index).timetable.latest_base_date(calendar_situation(index), day - DAY)
        published = Proposal.objects.filter(index=index.slug, kind=Kind.REVIEW, base_date=base_date, state__in=STANDING)
        if (proposal := published.select_related("revision").order_by("id").last()) and proposal.revision:
            return Earlier(base_date, {code: place.rank for code, place in places_in(proposal.revision).items()})
        had_constituents = situation_on(index, base_date).holdings(base_date)
        ranking = by_the_rules(index, base_date).ranking if had_constituents else None
    except Refusal:
        return None
    return Earlier(base_date, {standing.code: standing.rank for standing in ranking.standings}) if ranking else None


def _question(index: Index, situation: Situation, day: date, *, is_preview: bool) -> _Question:
    state = digest([index.slug, situation.membership, situation.amendments])
    return _Question(day, situation.facts, state, is_preview, index, situation)


@lru_cache(maxsize=16)
def _answer(question: _Question) -> Outcome:
    rules = review_rules(question.index)
    run = rules.preview if question.is_preview else rules.review
    return run(question.situation, question.day)


@lru_cache(maxsize=8)
def _explained(run: _Stored) -> Outcome:
    stored = Revision.unpack(run.packed)
    try:
        again = run.run_again()
    except Refusal:
        return stored
    if again is None or substance(again.changes) != substance(stored.changes):
        return stored
    return replace(stored, ranking=again.ranking, tables=again.tables, options=again.options)


@lru_cache(maxsize=64)
def _places(packed: bytes) -> dict[str, Place]:
    ranking = msgspec.json.decode(zlib.decompress(packed), type=_Ranked).ranking
    return {each.code: each for each in ranking.standings} if ranking else {}
