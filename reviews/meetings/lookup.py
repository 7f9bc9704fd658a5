"""The one way for a view to reach a meeting: it keeps the embargo, and logs who looked."""

from django.shortcuts import get_object_or_404

from reviews.committee.lookup import log_reading
from reviews.core.models import User
from reviews.meetings.models import Meeting


def read_meeting(user: User, pk: int) -> Meeting:
    """Reading a meeting is reading each proposal on its agenda."""
    meeting = get_object_or_404(Meeting.objects.restrict(user).select_related("chair"), pk=pk)
    for item in meeting.agenda:
        log_reading(user, item.proposal)
    return meeting
