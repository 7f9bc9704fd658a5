from collections.abc import Iterator

from django.dispatch import receiver

from calculation.messages import Message, message
from reviews.committee.agenda import Chore
from reviews.committee.signals import chores_requested
from reviews.core import clock
from reviews.core.models import User
from reviews.core.roles import Role
from reviews.meetings.models import Meeting
from reviews.meetings.workflow import Step, next_step


@receiver(chores_requested)
def name_meetings(user: User, **_: object) -> list[Chore]:
    unfinished = Meeting.objects.restrict(user).filter(state__in=[Meeting.State.CALLED, Meeting.State.HELD])
    return [
        Chore(what, meeting.get_absolute_url())
        for meeting in unfinished.order_by("held_on", "id")
        for what in _what_waits(user, meeting)
    ]


def _what_waits(user: User, meeting: Meeting) -> Iterator[Message]:
    step, day = next_step(user, meeting), meeting.held_on
    if step == Step.RECORD_MINUTES:
        yield message("Record the minutes of the meeting of %(day)s", day=day)
    elif user.has_role(Role.COMMITTEE) and meeting.state == Meeting.State.CALLED and day >= clock.today():
        yield message("Read the pack for the meeting of %(day)s", day=day)
    elif step == Step.RECORD_ATTENDANCE:
        yield message("Record who attended the meeting of %(day)s", day=day)
