"""Who may do what to a meeting, and when. The services, the buttons and the to-do lists all ask `bar_to`."""

from enum import StrEnum, auto

from calculation.messages import Message, message
from reviews.committee import workflow
from reviews.core import clock
from reviews.core.models import User
from reviews.core.roles import Role
from reviews.meetings.models import Meeting

# Of the members, only a meeting's chair.
KEEPERS = workflow.RULES[workflow.Step.ATTACH_MINUTES].roles


class Step(StrEnum):
    """Something that staff or the chair do to a meeting that has been called."""

    CHANGE = auto()
    CANCEL = auto()
    RECORD_ATTENDANCE = auto()
    RECORD_MINUTES = auto()


def bar_to(step: Step, user: User, meeting: Meeting) -> Message | None:
    """Why this person cannot take the step now, or `None` if they can."""
    if not (user.has_role(Role.STAFF) or (user.has_role(*KEEPERS) and user.pk == meeting.chair_id)):
        return message("Only index staff and the meeting’s chair can take this step.")
    if meeting.state == Meeting.State.CANCELLED:
        return message("This meeting was called off.")
    if meeting.state == Meeting.State.MINUTED:
        return message("This meeting’s minutes are on record, so it can no longer be changed.")
    if step == Step.RECORD_ATTENDANCE and meeting.held_on > clock.today():
        return message("This meeting is not until %(day)s.", day=meeting.held_on)
    if step == Step.RECORD_MINUTES and meeting.state != Meeting.State.HELD:
        return message("Record who was present first.")
    return None


def next_step(user: User, meeting: Meeting) -> Step | None:
    """The step for which the meeting waits, if it is this person's to take."""
    step = Step.RECORD_MINUTES if meeting.state == Meeting.State.HELD else Step.RECORD_ATTENDANCE
    return None if bar_to(step, user, meeting) else step
