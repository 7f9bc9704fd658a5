from django import template

from reviews.committee.models import Proposal
from reviews.meetings.models import Meeting

register = template.Library()

_TONES = {
    Meeting.State.CALLED: "info",
    Meeting.State.HELD: "waiting",
    Meeting.State.MINUTED: "done",
    Meeting.State.CANCELLED: "",
}


@register.filter
def meeting_tone(meeting: Meeting) -> str:
    return _TONES[Meeting.State(meeting.state)]


@register.inclusion_tag("meetings/_on_proposal.html")
def meetings_on(proposal: Proposal) -> dict[str, object]:
    meetings = Meeting.objects.filter(items__proposal=proposal).exclude(state=Meeting.State.CANCELLED)
    return {"meetings": meetings.order_by("held_on", "id")}
