"""Moving a proposal to the state that its record calls for."""

from django.db.models import QuerySet

from calculation.corrections import differences
from calculation.messages import Message, message
from reviews.committee.checklist import unchanged_items, unchecked_items
from reviews.committee.models import Check, Proposal, Revision
from reviews.committee.models.proposal import OPEN, State
from reviews.committee.people import committee_is_awaited
from reviews.committee.signals import proposal_moved
from reviews.core import audit
from reviews.core.encoding import to_json
from reviews.core.locks import exclusive
from reviews.core.models import User


def log(user: User | None, proposal: Proposal, step: str, summary: Message, **details: object) -> None:
    audit.record(user, f"proposal.{step}", proposal, summary, revision=proposal.revision_number, **details)


def move(proposal: Proposal, state: State, obstacle: Message | None = None) -> None:
    proposal.state = state
    proposal.stored_obstacle = to_json(obstacle) if obstacle else None
    if state != State.APPROVED:
        proposal.release_at = proposal.release_by = None
    if state not in OPEN:
        proposal.withdrawal_asked_by, proposal.withdrawal_reason = None, ""
    proposal.save()
    proposal_moved.send(Proposal, proposal=proposal)


def advance(proposal: Proposal) -> None:
    """After a step on the current revision. The state is read off the record, so the two cannot disagree."""
    if (state := _state_of(proposal)) != proposal.state:
        move(proposal, state)


def follow_the_quorum(proposals: QuerySet[Proposal]) -> None:
    """The quorum and the committee's members can change with no step taken on a proposal."""
    undecided = (State.IN_COMMITTEE, State.CHECKED)
    for proposal in proposals.filter(state__in=undecided).select_related("revision"):
        if committee_is_awaited(proposal) != (proposal.state == State.IN_COMMITTEE):
            with exclusive():
                proposal.refresh_from_db()
                if proposal.state in undecided:
                    advance(proposal)


def restart(proposal: Proposal) -> None:
    """After a new revision."""
    move(proposal, _state_of(proposal))


def carry_checks(proposal: Proposal, earlier: Revision) -> None:
    """Copy to the current revision the checks of `earlier` on the items that have not changed.

    Each keeps its checker, who therefore still cannot approve.
    """
    revision = proposal.current_revision
    unchanged = unchanged_items(earlier.outcome, revision.outcome)
    carried = Check.objects.bulk_create(
        Check(
            revision=revision,
            item=check.item,
            checked_by_id=check.checked_by_id,
            checked_at=check.checked_at,
            note=check.note,
            carried_from=check.carried_from or earlier.number,
        )
        for check in earlier.checks.in_force().order_by("id")
        if check.item in unchanged
    )
    if carried:
        summary = message(
            "Checks carried over from revision %(number)s, on items that have not changed: %(count)s.",
            number=earlier.number,
            count=len(carried),
        )
        checks = [(check.checked_by_id, check.item, check.note) for check in carried]
        log(None, proposal, "checks_carried", summary, checks=checks)


def _state_of(proposal: Proposal) -> State:
    revision = proposal.current_revision
    outcome, published = revision.outcome, revision.inputs.published
    if proposal.is_optional and not (differences(published, outcome.changes) if published else outcome.changes):
        return State.WATCHING
    if revision.approvals.filter(cancelled_at=None).exists():
        return State.APPROVED
    if unchecked_items(revision):
        return State.CALCULATED
    if committee_is_awaited(proposal):
        return State.IN_COMMITTEE
    return State.CHECKED
