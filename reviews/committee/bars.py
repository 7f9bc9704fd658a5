"""What can stop a person from taking a step that their role and the proposal's state allow.

Each function gives the refusal, or `None`. `workflow.RULES` says which step it belongs to.
"""

from calculation.calendar import DAY
from calculation.messages import Message, message
from reviews.committee import notice, people
from reviews.committee.models import Proposal
from reviews.committee.models.proposal import Kind, State
from reviews.core import clock
from reviews.core.models import User


def none(_user: User, _proposal: Proposal) -> None:
    """For a step that only the role and the state restrict."""


def to_calculating(_user: User, proposal: Proposal) -> Message | None:
    return message("A statement is drafted, not calculated.") if proposal.kind == Kind.STATEMENT else None


def to_undoing_a_check(user: User, proposal: Proposal) -> Message | None:
    if not proposal.current_revision.checks.in_force().filter(checked_by=user).exists():
        return message("You can undo only a check of your own.")
    return None


def to_giving_an_opinion(user: User, proposal: Proposal) -> Message | None:
    if user.pk in people.recused_ids(proposal):
        return message("You declared a conflict of interest, which recuses you from this proposal.")
    return None


def to_objecting_to_a_change(user: User, proposal: Proposal) -> Message | None:
    if not proposal.current_revision.outcome.changes:
        return message("No constituent or factor changes.")
    return to_giving_an_opinion(user, proposal)


def to_answering(_user: User, proposal: Proposal) -> Message | None:
    return None if proposal.questions.exists() else message("No member has asked a question.")


def to_declaring_a_conflict(user: User, proposal: Proposal) -> Message | None:
    if user.pk in people.recused_ids(proposal):
        return message("Your conflict of interest is already on record.")
    return None


def to_approving(user: User, proposal: Proposal) -> Message | None:
    if bar := people.bar_to_approving(user, proposal):
        return bar
    if people.committee_is_awaited(proposal):
        return message("The committee has not given enough opinions on this revision for its quorum.")
    return None


def to_asking_for_an_exception(_user: User, proposal: Proposal) -> Message | None:
    """An exception needs a day that is still to come, before the effective date and outside the notice period."""
    if proposal.kind == Kind.STATEMENT:
        return message("A statement has no notice period.")
    today = clock.today()
    if today >= proposal.effective_date:
        return notice.bar_to_publishing(proposal, today)
    if proposal.timing.permits(today) and proposal.timing.permits(proposal.effective_date - DAY):
        return message("Every day up to the effective date keeps the notice period, so no exception is needed.")
    return None


def to_consenting(user: User, proposal: Proposal) -> Message | None:
    waiting = proposal.current_revision.exceptions.filter(consented_by=None, publish_on__gte=clock.today())
    if not (requesters := set(waiting.values_list("requested_by", flat=True))):
        return message("No exception is waiting for consent.")
    if bar := people.bar_to_approving(user, proposal):
        return bar
    if requesters == {user.pk}:
        return message("You asked for this exception, so another approver must consent to it.")
    return None


def to_publishing(_user: User, proposal: Proposal) -> Message | None:
    """Too early is no bar, since a release time can be set."""
    return notice.bar_to_publishing(proposal, clock.today()) if notice.is_too_late(proposal) else None


def to_withdrawing(_user: User, proposal: Proposal) -> Message | None:
    return message("Its withdrawal has already been asked for.") if proposal.withdrawal_asked_by_id else None


def to_keeping(_user: User, proposal: Proposal) -> Message | None:
    return None if proposal.withdrawal_asked_by_id else message("Nobody has asked to withdraw this proposal.")


def to_confirming_a_withdrawal(user: User, proposal: Proposal) -> Message | None:
    if proposal.withdrawal_asked_by_id == user.pk:
        return message("You asked to withdraw this proposal, so another member of staff or an approver must confirm.")
    return to_keeping(user, proposal)


def to_reopening(_user: User, proposal: Proposal) -> Message | None:
    if not proposal.can_be_reopened:
        return message("A withdrawn correction or statement stays withdrawn. Start a new one.")
    return None


def to_correcting(_user: User, proposal: Proposal) -> Message | None:
    if not proposal.can_be_corrected:
        return message("Only a published change can be corrected.")
    if proposal.corrections.exclude(state=State.WITHDRAWN).exists():
        return message("A correction of this proposal is already under way.")
    return None
