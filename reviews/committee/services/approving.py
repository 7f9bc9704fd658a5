"""An approver decides on one exact revision."""

from datetime import date

from calculation.messages import Refusal, message
from reviews.committee.models import Approval, NoticeException, Proposal
from reviews.committee.notice import require_before_effect
from reviews.committee.progress import advance, log
from reviews.committee.revising import add_revision, refresh_open
from reviews.committee.services.guards import require_current_inputs, require_reason, require_role_for, taking
from reviews.committee.signals import proposal_moved
from reviews.committee.tally import Tally
from reviews.committee.wording import words_digest
from reviews.committee.workflow import Step
from reviews.core import clock
from reviews.core.models import User


def approve(
    user: User, proposal: Proposal, seen: int, comment: str = "", words: str = "", objections: str = ""
) -> None:
    """Approve the revision and its notice.

    `words` and `objections` are the digests of the notice and of the objections on the approver's page, if any.
    """
    require_role_for(Step.APPROVE, user)
    refresh_open(proposal.rules)
    with taking(Step.APPROVE, user, proposal, seen):
        require_current_inputs(proposal)
        tally = Tally(proposal)
        _require_answer_to_committee(tally, comment, objections)
        revision = proposal.current_revision
        approved = words_digest(proposal)
        if words and words != approved:
            raise Refusal("The notice’s words have changed since your page was loaded. Reload it, and read them again.")
        Approval.objects.create(revision=revision, approved_by=user, comment=comment.strip(), words=approved)
        summary = message("Approved revision %(number)s.", number=seen)
        details = {"result": revision.result_digest, "comment": comment.strip(), "words": approved}
        log(user, proposal, "approved", summary, **details, quorum=tally.quorum, opinions=len(tally.opinions))
        advance(proposal)


def send_back(user: User, proposal: Proposal, seen: int, reason: str) -> None:
    """The same content becomes a new revision, which must be checked afresh."""
    with taking(Step.SEND_BACK, user, proposal, seen):
        cause = message("Sent back: %(reason)s", reason=require_reason(reason))
        log(user, proposal, "sent_back", message("Sent revision %(number)s back to staff.", number=seen))
        revision = proposal.current_revision
        add_revision(proposal, revision.inputs, revision.outcome, None, cause, afresh=True)


def request_exception(user: User, proposal: Proposal, seen: int, publish_on: date, reason: str) -> NoticeException:
    with taking(Step.ASK_EXCEPTION, user, proposal, seen):
        revision = proposal.current_revision
        if publish_on < clock.today():
            raise Refusal("%(day)s has passed.", day=publish_on)
        require_before_effect(proposal, publish_on)
        if proposal.timing.permits(publish_on):
            raise Refusal("Publishing on %(day)s keeps the notice period, so it needs no exception.", day=publish_on)
        if revision.exceptions.filter(publish_on=publish_on).exists():
            raise Refusal("An exception for %(day)s has already been asked for.", day=publish_on)
        exception = NoticeException.objects.create(
            revision=revision, publish_on=publish_on, reason=require_reason(reason), requested_by=user
        )
        summary = message(
            "Asked to publish on %(day)s, outside the notice period: %(reason)s",
            day=publish_on,
            reason=exception.reason,
        )
        log(user, proposal, "exception_requested", summary)
        proposal_moved.send(Proposal, proposal=proposal)
    return exception


def consent_to_exception(user: User, proposal: Proposal, seen: int, publish_on: date) -> None:
    with taking(Step.CONSENT, user, proposal, seen):
        waiting = proposal.current_revision.exceptions.filter(publish_on=publish_on, consented_by=None)
        if waiting.filter(requested_by=user).exists():
            raise Refusal("You asked for this exception, so another approver must consent to it.")
        if not waiting.update(consented_by=user, consented_at=clock.now()):
            raise Refusal("No exception for %(day)s is waiting for consent.", day=publish_on)
        summary = message("Consented to publishing on %(day)s, outside the notice period.", day=publish_on)
        log(user, proposal, "exception_consented", summary)
        proposal_moved.send(Proposal, proposal=proposal)


def _require_answer_to_committee(tally: Tally, comment: str, objections_seen: str) -> None:
    if objections_seen and objections_seen != tally.objections_digest:
        raise Refusal("The committee’s objections have changed since your page was loaded. Reload it, and read them.")
    if not comment.strip() and tally.is_short:
        raise Refusal("Too few members are free to make up the quorum. Say in your comment who was consulted.")
    if not comment.strip() and tally.objections:
        raise Refusal("A committee member objects. Answer the objection in your comment, or send the proposal back.")
