"""Deciding what a proposal is calculated from, given the other proposals on its index."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from datetime import date

from calculation.calendar import DAY
from calculation.corrections import Published
from calculation.holdings import Change, ChangeKind, Holding, Reason
from calculation.index import Index
from calculation.messages import message
from calculation.rulings import Ruling, standing_changes
from reviews.committee.inputs import Inputs
from reviews.committee.models import Proposal
from reviews.committee.models.proposal import STANDING, UNDER_WAY, Kind
from reviews.committee.notice import is_too_late
from reviews.core import clock
from reviews.indices.decisions import load_rulings
from reviews.indices.models import Decision
from reviews.indices.situations import Pin, current_pin
from reviews.market.known import load_calendar

_UNDONE = Reason("gave_way", message("Assumed, because the proposal that made this change was not published."))


def precedence(proposal: Proposal) -> tuple[date, bool, float]:
    """Of two open proposals, the one that sorts first has first pick of the stocks."""
    return proposal.due_on, proposal.kind != Kind.REVIEW, proposal.matter or float("inf")


def ruling_of(proposal: Proposal) -> Ruling:
    revision = proposal.current_revision
    published = revision.inputs.published
    return Ruling(proposal.matter, revision.outcome.changes, published.open_from if published else None)


def under_way(index: Index) -> list[Proposal]:
    """The unpublished proposals whose changes count for others, in order of precedence. An overdue review's do not."""
    proposals = Proposal.objects.filter(index=index.slug, state__in=UNDER_WAY).exclude(kind=Kind.STATEMENT)
    counting = (proposal for proposal in proposals if proposal.kind != Kind.REVIEW or _is_in_time(proposal))
    return sorted(counting, key=precedence)


def pending_rulings(index: Index, before: Proposal | None = None) -> tuple[Ruling, ...]:
    """The changes of the unpublished proposals; with `before`, of those that take precedence over it."""
    return tuple(
        _pending_ruling(other)
        for other in under_way(index)
        if before is None or (other != before and precedence(other) < precedence(before))
    )


def gather_inputs(proposal: Proposal) -> Inputs:
    """The inputs as they stand now: every published decision, and the open proposals that come first.

    A correction has its own matter's decisions apart, as `published`, and keeps giving way where its notice did.
    """
    index, today = proposal.rules, clock.today()
    pin, ahead = current_pin(index), pending_rulings(index, before=proposal)
    if proposal.corrects is None:
        return Inputs(pin, ahead, proposal.choices, today=today)
    others = _without(pin, [proposal.matter])
    standing = standing_changes(load_rulings(index, set(pin.decision_ids) - set(others.decision_ids)))
    calendar = load_calendar()
    raised_on = today if proposal.is_optional else proposal.opened_at.astimezone(clock.TOKYO).date()
    published = Published(tuple(standing), calendar.next(today), proposal.corrects.choices, calendar.next(raised_on))
    pending = {ruling.matter: ruling for ruling in (*_given_way_to(proposal.corrects), *ahead)}
    return Inputs(others, tuple(pending.values()), proposal.choices, published, today=today, key=proposal.later_key)


def as_its_notice_saw(notice: Proposal, inputs: Inputs) -> Inputs:
    """A correction's inputs, less what cannot make the published `notice` wrong.

    That is an open proposal that the notice did not build on, and a later decision that built on the notice.
    """
    newer = Proposal.objects.filter(index=notice.index, state__in=STANDING, decision__gt=notice.decision_id or 0)
    built_on_it = [
        other.matter
        for other in newer
        if (other.original.decision_id or 0) > (notice.decision_id or 0)
        and min(precedence(other), precedence(other.original)) > max(precedence(notice), precedence(notice.original))
    ]
    return replace(inputs, pin=_without(inputs.pin, built_on_it), pending=tuple(_given_way_to(notice)))


def _is_in_time(proposal: Proposal) -> bool:
    """Whether it has missed neither its day nor, unless an approver has consented, its last day to publish."""
    return not (proposal.is_overdue or is_too_late(proposal))


def _pending_ruling(proposal: Proposal) -> Ruling:
    """An overdue proposal reserves no stock. Its own stock is still to leave, so nothing else removes it."""
    ruling = ruling_of(proposal)
    if _is_in_time(proposal):
        return ruling
    return replace(ruling, changes=tuple(change for change in ruling.changes if change.kind != ChangeKind.ADD))


def _given_way_to(notice: Proposal) -> Iterator[Ruling]:
    """The proposals that a notice built on, and that are still unpublished.

    A notice stays right if it passed over a stock for a swap that was later changed or withdrawn. Factors, and
    changes that alter the number of constituents, count only as they now stand.
    """
    inputs = notice.current_revision.inputs
    if not inputs.pending:
        return
    since = Decision.objects.filter(index=notice.index).exclude(pk__in=inputs.pin.decision_ids)
    published_since = set(since.values_list("matter", flat=True))
    current = {ruling.matter: ruling for ruling in pending_rulings(notice.rules)}
    for seen in inputs.pending:
        if seen.matter in published_since:
            continue
        now = current.get(seen.matter, Ruling(seen.matter, ()))
        swap = [
            change for change in seen.changes if change.kind != ChangeKind.FACTOR and change.reason.key != _UNDONE.key
        ]
        additions = sum(change.kind == ChangeKind.ADD for change in swap)
        if swap and len(swap) == 2 * additions and seen.voids_from is None:
            factors = (change for change in now.changes if change.kind == ChangeKind.FACTOR)
            yield Ruling(seen.matter, (*swap, *factors, *_undone(swap, notice.settles_on + DAY)))
        elif seen.matter in current:
            yield now


def _undone(swap: list[Change], day: date) -> Iterator[Change]:
    """The swap reversed once the notice is in effect. Until then its leaver is due back, and so no candidate."""
    for change in swap:
        if change.date < day and not change.spin_off:
            holding = None if change.holding else Holding(change.code)
            yield Change(day, change.code, ChangeKind.ADD if holding else ChangeKind.DELETE, _UNDONE, holding)


def _without(pin: Pin, matters: Collection[int]) -> Pin:
    left_out = set(Decision.objects.filter(matter__in=matters).values_list("id", flat=True))
    return replace(pin, decision_ids=tuple(pk for pk in pin.decision_ids if pk not in left_out))
