"""What the steps have in common."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager

from calculation.holdings import Change
from calculation.messages import Refusal
from reviews.committee.checklist import open_changes
from reviews.committee.gathering import gather_inputs
from reviews.committee.models import Proposal
from reviews.committee.models.proposal import Kind, State
from reviews.committee.workflow import RULES, Step, bar_to, stage_of
from reviews.core.encoding import digest
from reviews.core.locks import exclusive
from reviews.core.models import User


@contextmanager
def taking(step: Step, user: User, proposal: Proposal, seen: int | None) -> Iterator[None]:
    """Lock, read the proposal afresh, and go on only if the workflow table lets this person take the step.

    `seen` is the number of the revision on their screen, or `None` for a step that holds for every revision.
    """
    require_role_for(step, user)
    with exclusive():
        _read_afresh(proposal, seen)
        if bar := bar_to(step, user, proposal):
            raise Refusal(bar)
        yield


@contextmanager
def step_on(proposal: Proposal, seen: int, states: Collection[State]) -> Iterator[None]:
    """Like `taking`, for a step that is not in the workflow table and so names its own states."""
    with exclusive():
        _read_afresh(proposal, seen)
        if proposal.state not in states:
            raise Refusal(stage_of(proposal).refusal)
        yield


def require_role_for(step: Step, user: User) -> None:
    """For a service that does work before it takes the lock."""
    if not user.has_role(*RULES[step].roles):
        raise Refusal("Your account does not have the role that this step needs.")


def require_current_inputs(proposal: Proposal) -> None:
    """Under the lock, after a refresh: an import that slipped in between must not go unnoticed."""
    if proposal.kind != Kind.STATEMENT and digest(gather_inputs(proposal)) != proposal.confirmed_inputs:
        raise Refusal("New data arrived a moment ago, so nothing was done. Look the proposal over and try again.")


def require_change(proposal: Proposal, item: str) -> Change:
    if (change := open_changes(proposal).get(item)) is None:
        raise Refusal("That change is no longer proposed. Choose again.")
    return change


def require_reason(text: str) -> str:
    if not text.strip():
        raise Refusal("Give a reason. It goes on record.")
    return text.strip()


def _read_afresh(proposal: Proposal, seen: int | None) -> None:
    proposal.refresh_from_db()
    if seen is not None and proposal.revision_number != seen:
        raise Refusal(
            "The proposal has changed since your page was loaded: it is now at revision %(number)s. "
            "Nothing was done. Look it over and try again.",
            number=proposal.revision_number,
        )
