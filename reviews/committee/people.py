"""Who has had a hand in a proposal, and so who may still act on it."""

from calculation.consultation import QUORUM
from calculation.messages import Message, message
from calculation.parameters import Edition
from reviews.committee.models import Approval, Conflict, Opinion, Proposal
from reviews.core import clock
from reviews.core.models import User
from reviews.core.roles import Role
from reviews.indices.situations import approved_editions


def conflicts_of(proposal: Proposal) -> list[Conflict]:
    return list(Conflict.objects.filter(proposal__in=proposal.lineage).select_related("member"))


def recused_ids(proposal: Proposal) -> set[int]:
    return {conflict.member_id for conflict in conflicts_of(proposal)}


def opinions_that_count(proposal: Proposal) -> list[Opinion]:
    """Each member's latest on the current revision, less those of recused members."""
    opinions = proposal.current_revision.opinions.exclude(member__in=recused_ids(proposal)).select_related("member")
    return list({opinion.member_id: opinion for opinion in opinions}.values())


def members_not_heard(proposal: Proposal) -> list[User]:
    heard = {opinion.member_id for opinion in opinions_that_count(proposal)}
    return list(User.with_role(Role.COMMITTEE).exclude(pk__in=heard | recused_ids(proposal)).order_by("id"))


def quorum_of(proposal: Proposal) -> int:
    """The quorum in force today or, once the proposal is approved, the one under which it was."""
    editions, day = approved_editions(proposal.rules), clock.today()
    if approval := Approval.objects.filter(revision=proposal.revision_id, cancelled_at=None).first():
        editions = editions.filter(approved_at__lte=approval.approved_at)
        day = approval.approved_at.astimezone(clock.TOKYO).date()
    return Edition(day, tuple(edition.amendment for edition in editions))[QUORUM]


def committee_is_awaited(proposal: Proposal) -> bool:
    """Whether the guidebook asks for the committee, the quorum is not met, and a member is still free to answer."""
    if not proposal.current_revision.outcome.needs_committee:
        return False
    return len(opinions_that_count(proposal)) < quorum_of(proposal) and bool(members_not_heard(proposal))


def owes_an_opinion(member: User, proposal: Proposal) -> bool:
    """Once the committee is being consulted, every member who is free to answer is asked to."""
    is_consulted = committee_is_awaited(proposal) or proposal.current_revision.opinions.exists()
    return is_consulted and member in members_not_heard(proposal)


def bar_to_approving(user: User, proposal: Proposal) -> Message | None:
    """Why this person may not approve the proposal or consent to an exception for it."""
    # Any revision counts: an earlier edit lives on in the later ones.
    if proposal.revisions.filter(prepared_by=user).exists():
        return message("You prepared this proposal, so another approver must decide on it.")
    if proposal.covering_paragraphs.filter(written_by=user).exists():
        return message("You wrote this notice’s covering paragraph, so another approver must decide on it.")
    if proposal.current_revision.checks.filter(checked_by=user).exists():
        return message("You checked this revision, so another approver must decide on it.")
    if user.pk in recused_ids(proposal):
        return message("You declared a conflict of interest, so another approver must decide on this proposal.")
    return None
