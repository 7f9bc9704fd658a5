"""A proposal may build on an unpublished one, but cannot go out ahead of it."""

from collections.abc import Iterable

from calculation.holdings import ChangeKind
from calculation.messages import Message, message
from calculation.rulings import Ruling
from reviews.committee.gathering import precedence, ruling_of
from reviews.committee.models import Proposal
from reviews.indices.situations import current_pin, situation_at


def bar_to_going_first(proposal: Proposal, companions: Iterable[Proposal] = ()) -> Message | None:
    """Why its changes do not fit the index as published, even if `companions` go out at the same moment."""
    ruling = ruling_of(proposal)
    ahead = [
        ruling_of(other)
        for other in sorted(companions, key=precedence)
        if other.index == proposal.index and precedence(other) < precedence(proposal)
    ]
    voiding = Ruling(ruling.matter, (), ruling.voids_from)
    official = situation_at(proposal.rules, current_pin(proposal.rules), (*ahead, voiding))
    for day in sorted({change.date for change in ruling.changes}):
        earlier = (change for change in ruling.changes if change.date < day)
        constituents = official.with_changes(earlier).membership.stated(day)
        for change in ruling.changes:
            is_due = change.date == day and not change.spin_off
            if is_due and (change.code in constituents) == (change.kind == ChangeKind.ADD):
                return message(
                    "The change to %(code)s builds on another proposal that is not published yet. "
                    "Publish that one first, or both in one notice.",
                    code=change.code,
                )
    return None
