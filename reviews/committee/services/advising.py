"""The committee gives its opinion."""

from datetime import date

from calculation.messages import Refusal, message
from reviews.committee.models import Conflict, Minutes, Opinion, Proposal
from reviews.committee.models.proposal import UNDER_WAY
from reviews.committee.people import opinions_that_count
from reviews.committee.progress import advance, log
from reviews.committee.revising import cancel_approval
from reviews.committee.services.guards import require_reason, taking
from reviews.committee.workflow import Step
from reviews.core.encoding import digest
from reviews.core.models import User

_STANCES = {
    Opinion.Stance.SUPPORT: message("Supported the revision."),
    Opinion.Stance.OBJECTION: message("Objected to the revision."),
    Opinion.Stance.ABSTENTION: message("Abstained."),
}


def record_opinion(user: User, proposal: Proposal, seen: int, stance: str, comment: str = "") -> None:
    with taking(Step.GIVE_OPINION, user, proposal, seen):
        comment = require_reason(comment) if stance == Opinion.Stance.OBJECTION else comment.strip()
        on_record = {(each.member_id, each.stance, each.comment) for each in opinions_that_count(proposal)}
        if (user.pk, stance, comment) in on_record:
            raise Refusal("That opinion is already on record.")
        summary = _STANCES[Opinion.Stance(stance)]
        Opinion.objects.create(revision=proposal.current_revision, member=user, stance=stance, comment=comment)
        log(user, proposal, "opinion", summary, stance=stance, comment=comment)
        advance(proposal)


def declare_conflict(user: User, proposal: Proposal, interest: str) -> None:
    """An interest holds for every revision, so a page that is out of date does not matter here."""
    with taking(Step.DECLARE_CONFLICT, user, proposal, None):
        Conflict.objects.create(proposal=proposal, member=user, interest=require_reason(interest))
        log(user, proposal, "conflict", message("Declared a conflict of interest: %(interest)s", interest=interest))
        if proposal.state in UNDER_WAY:
            _set_aside(user, proposal)


def attach_minutes(
    user: User, proposal: Proposal, held_on: date, text: str, file_name: str = "", content: bytes = b""
) -> Minutes:
    with taking(Step.ATTACH_MINUTES, user, proposal, None):
        if not text.strip() and not content:
            raise Refusal("Type the minutes, or choose a file that holds them.")
        if proposal.minutes.filter(held_on=held_on, text=text, content=content).exists():
            raise Refusal("These minutes are already attached.")
        minutes = Minutes.objects.create(
            proposal=proposal, held_on=held_on, text=text, file_name=file_name, content=content, attached_by=user
        )
        summary = message("Attached the minutes of %(day)s.", day=held_on)
        log(user, proposal, "minutes", summary, digest=digest([text, content]))
    return minutes


def _set_aside(member: User, proposal: Proposal) -> None:
    """An approval that rested on this member's word no longer stands."""
    revision = proposal.current_revision
    if revision.opinions.filter(member=member).exists() or revision.approvals.filter(approved_by=member).exists():
        cancel_approval(proposal)
    advance(proposal)
