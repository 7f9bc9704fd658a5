"""What the steps have in common."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager

from calculation.messages import Message, Refusal, message
from reviews.committee.gathering import gather_inputs
from reviews.committee.models import Proposal
from reviews.committee.models.proposal import Kind, State
from reviews.core.encoding import digest
from reviews.core.locks import exclusive

_PUBLISHED = message("This proposal is already published. Only a correction can change it.")
_WHY_NOT: dict[str, Message] = {
    State.DUE: message("This proposal has not been calculated yet."),
    State.BLOCKED: message("This proposal cannot be calculated from the data on file. Mend that first."),
    State.WATCHING: message("This proposal calls for no change so far."),
    State.CALCULATED: message("Staff have not finished checking this revision."),
    State.IN_COMMITTEE: message("The committee has not given an opinion on this revision yet."),
    State.CHECKED: message("This revision has not been approved yet."),
    State.APPROVED: message("This revision is already approved."),
    State.PUBLISHED: _PUBLISHED,
    State.EFFECTIVE: _PUBLISHED,
    State.SUPERSEDED: message("A correction has replaced this proposal."),
    State.WITHDRAWN: message("This proposal was withdrawn."),
}


@contextmanager
def step_on(proposal: Proposal, seen: int, states: Collection[State]) -> Iterator[None]:
    """Lock, read the proposal afresh, and go on only from those states and from the revision numbered `seen`."""
    with exclusive():
        proposal.refresh_from_db()
        if proposal.revision_number != seen:
            raise Refusal(
                "The proposal has changed since your page was loaded: it is now at revision %(number)s. "
                "Nothing was done. Look it over and try again.",
                number=proposal.revision_number,
            )
        if proposal.state not in states:
            raise Refusal(_WHY_NOT[proposal.state])
        yield


def require_current_inputs(proposal: Proposal) -> None:
    """Under the lock, after a refresh: an import that slipped in between must not go unnoticed."""
    if proposal.kind != Kind.STATEMENT and digest(gather_inputs(proposal)) != proposal.confirmed_inputs:
        raise Refusal("New data arrived a moment ago, so nothing was done. Look the proposal over and try again.")


def require_reason(text: str) -> str:
    if not text.strip():
        raise Refusal("Give a reason. It goes on record.")
    return text.strip()
