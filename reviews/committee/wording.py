"""An approval covers the notice's words: when they change, it is needed again, and the checks and opinions stay.

The words are written by the announcements app, which this one cannot import. It answers `words_requested`.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db.models import QuerySet

from calculation.messages import Refusal, message
from reviews.committee.models import Approval, Proposal
from reviews.committee.models.proposal import State
from reviews.committee.progress import advance, log
from reviews.committee.signals import words_requested
from reviews.core import clock
from reviews.core.encoding import digest
from reviews.core.locks import exclusive


def words_digest(proposal: Proposal) -> str:
    """A digest of the notice that the current revision would get on its own, in every language."""
    return digest([words for _receiver, words in words_requested.send(Proposal, proposal=proposal)])


def words_still_approved(proposal: Proposal, approval: Approval) -> bool:
    """An approval from release 1.0 names no words until `review_words` first sees it."""
    return not approval.words or approval.words == words_digest(proposal)


def require_approved_words(proposal: Proposal) -> None:
    """Under the lock, before publishing: a change that slipped in after the last review must not go unnoticed."""
    if not words_still_approved(proposal, _approval_of(proposal)):
        raise Refusal("The notice’s words have changed since they were approved. An approver must approve them again.")


def review_words(proposal: Proposal) -> None:
    """Cancel the approval if the notice no longer reads as it did when it was approved."""
    with exclusive():
        proposal.refresh_from_db()
        if proposal.state != State.APPROVED:
            return
        approval = _approval_of(proposal)
        if not approval.words:
            approval.words = words_digest(proposal)
            approval.save()
        elif not words_still_approved(proposal, approval):
            approval.cancelled_at = clock.now()
            approval.save()
            summary = message(
                "The notice’s words changed, so the approval and any time of publication were cancelled. "
                "The checks and opinions stay."
            )
            log(None, proposal, "approval_cancelled", summary)
            advance(proposal)


def review_words_of(proposals: QuerySet[Proposal]) -> None:
    for proposal in proposals.filter(state=State.APPROVED).order_by("id"):
        review_words(proposal)


@contextmanager
def rewording(proposals: QuerySet[Proposal]) -> Iterator[None]:
    """Lock for a step that may change the notices of these proposals, and cancel the approvals that it outdates."""
    with exclusive():
        review_words_of(proposals.filter(revision__approvals__words="").distinct())
        yield
        review_words_of(proposals)


def _approval_of(proposal: Proposal) -> Approval:
    return proposal.current_revision.approvals.get(cancelled_at=None)
