from functools import cached_property

from django.db import models
from django.urls import reverse

from calculation.choices import Choice
from calculation.outcome import Outcome
from calculation.reviewing.supposing import Assumption
from reviews.committee.models import Revision
from reviews.core import clock
from reviews.core.encoding import from_json
from reviews.core.models import User


class Scenario(models.Model):
    """A revision run again on assumptions. It is no proposal, so nothing can check, approve or publish it."""

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="+")
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=clock.now)
    version = models.PositiveIntegerField(default=1, help_text="Counts the edits, so that two cannot cross.")
    stored_assumptions = models.JSONField()
    stored_set_aside = models.JSONField()
    packed_outcome = models.BinaryField()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Scenario {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("research:scenario", args=[self.pk])

    @property
    def assumptions(self) -> tuple[Assumption, ...]:
        return from_json(self.stored_assumptions, tuple[Assumption, ...])

    @property
    def set_aside(self) -> tuple[Choice, ...]:
        return from_json(self.stored_set_aside, tuple[Choice, ...])

    @cached_property
    def outcome(self) -> Outcome:
        return Revision.unpack(bytes(self.packed_outcome))
