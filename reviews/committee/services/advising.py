"""The committee gives its opinion."""

from datetime import date

from calculation.messages import Message, Refusal, message
from reviews.committee.models import Conflict, Minutes, Opinion, Proposal
from reviews.committee.models.proposal import UNDER_WAY
from reviews.committee.progress import advance, log
from reviews.committee.revising import cancel_approval
from reviews.committee.services.guards import require_change, require_reason, taking
from reviews.committee.signals import proposal_moved
from reviews.committee.tally import Tally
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
        _record(user, proposal, _STANCES[Opinion.Stance(stance)], stance=stance, comment=comment, item="")


def object_to_change(user: User, proposal: Proposal, seen: int, item: str, reason: str) -> None:
    """It is the member's opinion too, and adds to any other objection of theirs."""
    with taking(Step.OBJECT_TO_CHANGE, user, proposal, seen):
        summary = message("Objected to the change to %(code)s.", code=require_change(proposal, item).code)
        _record(user, proposal, summary, stance=Opinion.Stance.OBJECTION, comment=require_reason(reason), item=item)


def declare_conflict(user: User, proposal: Proposal, interest: str) -> None:
    """An interest holds for every revision, so a page that is out of date does not matter here."""
    with taking(Step.DECLARE_CONFLICT, user, proposal, None):
        Conflict.objects.create(proposal=proposal, member=user, interest=require_reason(interest))
        log(user, proposal, "conflict", message("Declared a conflict of interest: %(interest)s", interest=interest))
        if proposal.state in UNDER_WAY:
            _set_aside(user, proposal)
        proposal_moved.send(Proposal, proposal=proposal)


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


def _record(member: User, proposal: Proposal, summary: Message, *, stance: str, comment: str, item: str) -> None:
    own = (opinion for opinion in Tally(proposal).positions if opinion.member == member)
    if any((opinion.stance, opinion.comment, opinion.item) == (stance, comment, item) for opinion in own):
        raise Refusal("That opinion is already on record.")
    Opinion.objects.create(revision=proposal.current_revision, member=member, stance=stance, comment=comment, item=item)
    log(member, proposal, "opinion", summary, stance=str(stance), comment=comment, item=item)
    advance(proposal)
    proposal_moved.send(Proposal, proposal=proposal)


def _set_aside(member: User, proposal: Proposal) -> None:
    """An approval that rested on this member's word no longer stands."""
    revision = proposal.current_revision
    if revision.opinions.filter(member=member).exists() or revision.approvals.filter(approved_by=member).exists():
        cancel_approval(proposal)
    advance(proposal)
