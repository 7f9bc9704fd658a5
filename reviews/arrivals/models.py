from datetime import date
from typing import Self

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from calculation.messages import Message
from reviews.core.encoding import from_json
from reviews.market.models import Upload


class State(models.TextChoices):
    QUEUED = "queued", _("Queued")
    WAITING = "waiting", _("Waits for staff")
    IMPORTED = "imported", _("Imported")
    UNCHANGED = "unchanged", _("Nothing new")
    DISCARDED = "discarded", _("Discarded")
    UNREADABLE = "unreadable", _("Could not be taken")


_TONES = {State.QUEUED: "info", State.WAITING: "waiting", State.IMPORTED: "good", State.UNREADABLE: "bad"}


class ArrivalQuerySet(models.QuerySet["Arrival"]):
    def queued(self) -> Self:
        """In the order in which they are to be imported."""
        return self.filter(state=State.QUEUED).order_by("id")

    def waiting(self) -> Self:
        return self.filter(state=State.WAITING).order_by("id")

    def needing_staff(self, today: date) -> Self:
        """What cannot be taken from the inbox is reported afresh on each day that it is still there."""
        return self.filter(Q(state=State.WAITING) | Q(state=State.UNREADABLE, received_at__date=today)).order_by("id")

    def for_listing(self) -> Self:
        return self.select_related("sent_by", "upload").defer("upload__stored_preview").order_by("-id")


class Arrival(models.Model):
    """One file that came through the inbox or the feed, and what became of it.

    Its bytes wait in `upload`, as those of any uploaded file do. The arrival outlives them, so that the desk knows the
    file if it comes again.
    """

    State = State

    channel = models.CharField(max_length=10, choices=Upload.Channel)
    name = models.CharField(max_length=255)
    size = models.PositiveBigIntegerField(default=0)
    sha256 = models.CharField(max_length=64, blank=True, db_index=True)
    key = models.CharField(max_length=64, unique=True, help_text="The same for every attempt to record this arrival.")
    received_at = models.DateTimeField(db_index=True)
    sent_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    upload = models.OneToOneField(Upload, models.SET_NULL, null=True, related_name="arrival")
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED, db_index=True)
    stored_cause = models.JSONField(null=True, help_text="Why it did not go in by itself.")

    objects = ArrivalQuerySet.as_manager()

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        """Its import, its preview, or else the list of arrivals."""
        if self.upload and self.upload.result_id:
            return reverse("market:import", args=[self.upload.result_id])
        return self.upload.get_absolute_url() if self.upload else reverse("arrivals:list")

    @property
    def cause(self) -> Message | None:
        return from_json(self.stored_cause, Message) if self.stored_cause else None

    @property
    def tone(self) -> str:
        return _TONES.get(State(self.state), "")
