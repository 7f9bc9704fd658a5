from typing import Self

from django.contrib.auth.models import AnonymousUser
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from calculation.messages import Message, message
from reviews.committee.models import Minutes, Proposal
from reviews.core.models import User


class MeetingQuerySet(models.QuerySet["Meeting"]):
    def restrict(self, user: User | AnonymousUser) -> Self:
        """That the committee meets at all can tell of a change, so outsiders know of no meeting."""
        return self if isinstance(user, User) and user.is_insider else self.none()


class Meeting(models.Model):
    """It decides nothing itself: opinions are given on each proposal, in the meeting or outside it."""

    class State(models.TextChoices):
        CALLED = "called", _("Called")
        HELD = "held", _("Minutes to record")
        MINUTED = "minuted", _("Minuted")
        CANCELLED = "cancelled", _("Called off")

    held_on = models.DateField()
    chair = models.ForeignKey(User, models.PROTECT, related_name="+")
    present = models.ManyToManyField(User, related_name="+")
    state = models.CharField(max_length=10, choices=State, default=State.CALLED)

    objects = MeetingQuerySet.as_manager()

    def __str__(self) -> str:
        return f"Meeting of {self.held_on}"

    def get_absolute_url(self) -> str:
        return reverse("meetings:detail", args=[self.pk])

    @property
    def title(self) -> Message:
        return message("Committee meeting of %(day)s", day=self.held_on)

    @property
    def is_open(self) -> bool:
        return self.state in {self.State.CALLED, self.State.HELD}

    @property
    def agenda(self) -> list["AgendaItem"]:
        return list(self.items.select_related("proposal__revision", "minutes"))

    @property
    def particulars(self) -> dict[str, object]:
        """All that can be changed about it. Each step logs them, and `verify` compares them with the last entry."""
        return {
            "held_on": self.held_on.isoformat(),
            "chair": self.chair_id,
            "state": str(self.state),
            "proposals": list(self.items.values_list("proposal", flat=True)),
            "present": sorted(self.present.values_list("pk", flat=True)),
        }


class AgendaItem(models.Model):
    """Each has minutes of its own, so that one proposal's evidence never tells of another that is under embargo."""

    meeting = models.ForeignKey(Meeting, models.PROTECT, related_name="items")
    proposal = models.ForeignKey(Proposal, models.PROTECT, related_name="agenda_items")
    minutes = models.OneToOneField(Minutes, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["meeting", "proposal"], name="once_on_an_agenda")]

    def __str__(self) -> str:
        return f"Proposal {self.proposal_id} at meeting {self.meeting_id}"

    @property
    def is_after_the_deadline(self) -> bool:
        return self.proposal.has_deadline and self.meeting.held_on > self.proposal.announce_by
