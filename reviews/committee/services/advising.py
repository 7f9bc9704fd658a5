"""The committee gives its opinion."""

from datetime import date

from calculation.messages import Refusal, message
from reviews.committee.models import Conflict, Minutes, Opinion, Proposal
from reviews.committee.models.proposal import OPEN, UNDER_WAY, State
from reviews.committee.people import opinions_that_count, recused_ids
from reviews.committee.progress import advance, log
from reviews.committee.revising import cancel_approval
from reviews.committee.services.guards import require_reason, step_on
from reviews.core.access import require_role
from reviews.core.encoding import digest
from reviews.core.locks import exclusive
from reviews.core.models import User
from reviews.core.roles import Role

_STANCES = {
    Opinion.Stance.SUPPORT: message("Supported the revision."),
    Opinion.Stance.OBJECTION: message("Objected to the revision."),
    Opinion.Stance.ABSTENTION: message("Abstained."),
}


def record_opinion(user: User, proposal: Proposal, seen: int, stance: str, comment: str = "") -> None:
    require_role(user, Role.COMMITTEE)
    with step_on(proposal, seen, [State.IN_COMMITTEE, State.CHECKED]):
        if user.pk in recused_ids(proposal):
            raise Refusal("You declared a conflict of interest, which recuses you from this proposal.")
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
    require_role(user, Role.COMMITTEE)
    with exclusive():
        proposal.refresh_from_db()
        with step_on(proposal, proposal.revision_number, OPEN):
            if user.pk in recused_ids(proposal):
                raise Refusal("Your conflict of interest is already on record.")
            Conflict.objects.create(proposal=proposal, member=user, interest=require_reason(interest))
            log(user, proposal, "conflict", message("Declared a conflict of interest: %(interest)s", interest=interest))
            if proposal.state in UNDER_WAY:
                _set_aside(user, proposal)


def attach_minutes(
    user: User, proposal: Proposal, held_on: date, text: str, file_name: str = "", content: bytes = b""
) -> Minutes:
    if not user.has_role(Role.COMMITTEE):
        require_role(user, Role.STAFF)
    if not text.strip() and not content:
        raise Refusal("Type the minutes, or choose a file that holds them.")
    with exclusive():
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
