"""Gathering what the gate needs to know beyond an index's facts."""

from dataclasses import replace
from datetime import date
from functools import cache

from calculation.holdings import ChangeKind, Membership
from calculation.index import Index
from calculation.levels.gate.candidate import Announcement, PublishedClose, Records
from calculation.levels.gate.doubts import Check, Doubt
from calculation.levels.inception import launched
from calculation.levels.rules import Reading
from calculation.messages import message
from reviews.committee.models import Proposal
from reviews.core import clock
from reviews.core.encoding import digest
from reviews.indices.hours import market_close
from reviews.indices.models import DecidedChange, Decision, IndexOpening, OpeningConstituent
from reviews.indices.situations import current_pin, situation_at
from reviews.indices.takeovers import load_takeover
from reviews.levels import published
from reviews.market.known import latest_import_id
from reviews.market.models import EarlyPrices, PublishedLevel


def stored_records(index: Index) -> Records:
    today = clock.today()
    levels = PublishedLevel.objects.known_at().filter(index=index.slug).exclude(level=None)
    return Records(
        live_from=live_from(index),
        published_close=cache(lambda day: _published_close(index, day)),
        early_prices=dict(EarlyPrices.objects.known_at().values_list("date", "codes")),
        still_trading=today if clock.now() < market_close(today) else None,
        publisher_levels=dict(levels.values_list("date", "level")),
        take_over=changed_take_over(index, load_takeover(index, latest_import_id())),
        addition=lambda code, day: _addition(index, code, day),
    )


def live_from(index: Index) -> date:
    """The day on which the starting state was first loaded, or else that of the index's first decision.

    Loading it again does not turn live days into history.
    """
    loaded = [
        moment
        for model in (IndexOpening, OpeningConstituent)
        for moment in model.objects.filter(index=index.slug)
        .values_list("imported_by__created_at", flat=True)
        .distinct()
    ]
    decided = Decision.objects.filter(index=index.slug).values_list("published_at", flat=True)[:1]
    return min([*loaded, *decided], default=clock.now()).astimezone(clock.TOKYO).date()


def changed_take_over(index: Index, now: Membership) -> Doubt | None:
    """The doubt that arises if the starting state or the history is not what the last close was published on."""
    if (close := published.closes(index).last()) is None:
        return None
    then = load_takeover(index, close.import_id)
    if (then.opening, then.changes) == (now.opening, now.changes):
        return None
    cause = message(
        "The starting state or the history has changed since the close of %(day)s was published.", day=close.date
    )
    if now.changes and now.settled_through > max(close.date, then.settled_through):
        cause = message(
            "%(cause)s The history now reaches %(day)s, and no review up to that day will raise a proposal.",
            cause=cause,
            day=now.settled_through,
        )
    first = min([close.date, *(state.opening.date for state in (then, now) if state.opening)])
    key = Check.TAKE_OVER.key(close.import_id, digest([now.opening, now.changes]))
    return Doubt(first, key, cause, codes=tuple(sorted({code for code, _ in _rows(then) ^ _rows(now)})))


def _rows(takeover: Membership) -> set[tuple[str, object]]:
    holdings = takeover.opening.holdings if takeover.opening else ()
    return {
        *((holding.code, holding) for holding in holdings),
        *((change.code, (change.date, change.holding)) for change in takeover.changes),
    }


def _addition(index: Index, code: str, day: date) -> Announcement | None:
    added = DecidedChange.objects.filter(code=code, date=day, change=ChangeKind.ADD).values("decision")
    proposal = Proposal.objects.filter(index=index.slug, decision__in=added).order_by("decision").last()
    if proposal is None or proposal.decision is None:
        return None
    published_on = proposal.decision.published_at.astimezone(clock.TOKYO).date()
    return Announcement(published_on, situation_at(index, proposal.current_revision.inputs.pin))


def _published_close(index: Index, day: date) -> PublishedClose | None:
    """On the facts of its time, but with today's decisions and editions, each of which two people have seen."""
    if (close := published.closes(index, day, day).first()) is None:
        return None
    then = situation_at(index, replace(current_pin(index), import_id=close.import_id))
    reading = Reading(close.level, close.divisor, close.total_return, close.net_total_return)
    return PublishedClose(reading, launched(index, then))
