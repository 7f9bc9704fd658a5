"""The steps of a meeting. Each checks, changes and logs in one transaction, or raises a `Refusal`."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from datetime import date

from calculation.messages import Message, Refusal, message
from reviews.announcements.mail.staff import tell
from reviews.committee import progress
from reviews.committee.models import Proposal
from reviews.committee.services.advising import attach_minutes
from reviews.committee.services.guards import require_reason
from reviews.core import audit, clock
from reviews.core.access import require_role
from reviews.core.locks import exclusive
from reviews.core.models import User
from reviews.core.roles import Role
from reviews.meetings import minutes
from reviews.meetings.models import Meeting
from reviews.meetings.workflow import Step, bar_to


def call(user: User, held_on: date, chair: User, proposals: Collection[Proposal]) -> Meeting:
    require_role(user, Role.STAFF)
    with exclusive():
        wanted = {proposal.pk for proposal in proposals}
        same_day = Meeting.objects.filter(held_on=held_on, chair=chair, state=Meeting.State.CALLED)
        if any({item.proposal_id for item in other.items.all()} == wanted for other in same_day):
            raise Refusal("This meeting has already been called.")
        meeting = Meeting.objects.create(held_on=held_on, chair=_require_member(chair))
        _set_agenda(user, meeting, proposals)
        _log(user, meeting, "called", message("Called a committee meeting for %(day)s.", day=held_on))
        _tell_the_members(meeting)
    return meeting


def change(user: User, meeting: Meeting, held_on: date, chair: User, proposals: Collection[Proposal]) -> None:
    """A new date, or a chair who was not there, clears the attendance."""
    with _taking(Step.CHANGE, user, meeting):
        before = meeting.particulars
        if held_on != meeting.held_on or not meeting.present.contains(chair):
            meeting.present.clear()
            meeting.state = Meeting.State.CALLED
        meeting.held_on, meeting.chair = held_on, _require_member(chair)
        meeting.save()
        _set_agenda(user, meeting, proposals)
        if meeting.particulars == before:
            raise Refusal("Nothing differs from the meeting as it stands.")
        summary = message("Changed the meeting: on %(day)s, chaired by %(chair)s.", day=held_on, chair=chair.username)
        _log(user, meeting, "changed", summary)
        _tell_the_members(meeting)


def cancel(user: User, meeting: Meeting, reason: str) -> None:
    with _taking(Step.CANCEL, user, meeting):
        meeting.state = Meeting.State.CANCELLED
        meeting.save()
        _log(user, meeting, "cancelled", message("Called the meeting off."), comment=require_reason(reason))


def record_attendance(user: User, meeting: Meeting, present: Collection[User]) -> None:
    with _taking(Step.RECORD_ATTENDANCE, user, meeting):
        if meeting.chair not in present:
            raise Refusal("The chair must be among those present. If someone else took the chair, change the meeting.")
        if outsider := next((person for person in present if not person.is_insider), None):
            raise Refusal("%(name)s may not see unpublished changes, and so cannot attend.", name=outsider.username)
        if set(present) == set(meeting.present.all()):
            raise Refusal("That attendance is already on record.")
        meeting.present.set(present)
        meeting.state = Meeting.State.HELD
        meeting.save()
        names = ", ".join(person.username for person in present)
        _log(user, meeting, "attendance", message("Recorded who was present: %(items)s.", items=names))


def record_minutes(user: User, meeting: Meeting, discussion: Mapping[int, str], seen: str = "") -> None:
    """Attach to each proposal its part of the minutes, which closes the meeting.

    `discussion` is what the writer adds, by proposal id. `seen` is the digest of the draft on their page, if any.
    """
    with _taking(Step.RECORD_MINUTES, user, meeting):
        draft = minutes.draft(meeting)
        if seen and seen != draft.digest:
            raise Refusal("The record has changed since your page was loaded. Read the new draft, and record it again.")
        for item in draft.parts:
            text = draft.of(item, discussion.get(item.proposal_id, ""))
            item.minutes = attach_minutes(user, item.proposal, meeting.held_on, text)
            item.save()
        meeting.state = Meeting.State.MINUTED
        meeting.save()
        _log(user, meeting, "minuted", message("Recorded the minutes."))


@contextmanager
def _taking(step: Step, user: User, meeting: Meeting) -> Iterator[None]:
    with exclusive():
        meeting.refresh_from_db()
        if bar := bar_to(step, user, meeting):
            raise Refusal(bar)
        yield


def _require_member(chair: User) -> User:
    if not chair.has_role(Role.COMMITTEE):
        raise Refusal("The chair must be a committee member.")
    return chair


def _set_agenda(user: User, meeting: Meeting, proposals: Collection[Proposal]) -> None:
    """Items keep their places. New ones follow them, soonest deadline first."""
    if not proposals:
        raise Refusal("Put at least one proposal on the agenda.")
    for item in meeting.agenda:
        if item.proposal not in proposals:
            item.delete()
            summary = message("Taken off the agenda of the meeting of %(day)s.", day=meeting.held_on)
            progress.log(user, item.proposal, "off_agenda", summary, meeting=meeting.pk)
    for proposal in sorted(proposals, key=lambda proposal: (proposal.announce_by, proposal.pk)):
        _item, is_new = meeting.items.get_or_create(proposal=proposal)
        if is_new:
            summary = message("Put on the agenda of the meeting of %(day)s.", day=meeting.held_on)
            progress.log(user, proposal, "on_agenda", summary, meeting=meeting.pk)


def _tell_the_members(meeting: Meeting) -> None:
    if meeting.state == Meeting.State.CALLED and meeting.held_on >= clock.today():
        tell(User.with_role(Role.COMMITTEE))


def _log(user: User, meeting: Meeting, step: str, summary: Message, **details: object) -> None:
    audit.record(user, f"meeting.{step}", meeting, summary, **meeting.particulars, **details)
