"""Who was at a meeting."""

from dataclasses import dataclass

from reviews.core.models import User
from reviews.core.roles import Role
from reviews.meetings.models import Meeting


@dataclass(frozen=True)
class Attendance:
    """`others` were present without being members, as staff are."""

    members: list[User]
    absent: list[User]
    others: list[User]


def attendance_of(meeting: Meeting) -> Attendance:
    present = list(meeting.present.order_by("id"))
    committee = list(User.with_role(Role.COMMITTEE).order_by("id"))
    return Attendance(
        members=[person for person in present if person in committee],
        absent=[member for member in committee if member not in present],
        others=[person for person in present if person not in committee],
    )
