from typing import Self

from django.conf import settings
from django.db import models

from calculation.levels.holds import Doubt
from calculation.messages import Message
from reviews.core.encoding import from_json
from reviews.levels.models.base import OfIndex


class HoldQuerySet(models.QuerySet["Hold"]):
    def standing(self) -> Self:
        return self.filter(ended_at=None)

    def one_for_each_index(self) -> list["Hold"]:
        return list({hold.index: hold for hold in self.standing()}.values())

    def released(self) -> Self:
        return self.exclude(released_by=None)


class Hold(OfIndex):
    """One cause that keeps a close unpublished, until the data is mended or staff release it.

    The cause may name an unpublished change, so only insiders see it.
    """

    date = models.DateField(help_text="The close that is held.")
    due_on = models.DateField(help_text="The date of the cause.")
    key = models.CharField(max_length=250)
    stored_cause = models.JSONField()
    is_fatal = models.BooleanField(help_text="There is nothing to calculate, so it cannot be released.")
    raised_at = models.DateTimeField()
    ended_at = models.DateTimeField(null=True)
    released_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    reason = models.TextField(blank=True)

    objects = HoldQuerySet.as_manager()

    class Meta:
        ordering = ["date", "index", "id"]
        constraints = [
            models.UniqueConstraint(
                fields=["index", "due_on", "key"], condition=models.Q(ended_at=None), name="one_hold_per_cause"
            )
        ]

    def __str__(self) -> str:
        return f"{self.index} {self.date} {self.key}"

    @property
    def cause(self) -> Message:
        return from_json(self.stored_cause, Message)

    @property
    def doubt(self) -> Doubt:
        return Doubt(self.due_on, self.key, self.cause, self.is_fatal)
