from typing import Self

from django.conf import settings
from django.db import models
from django.urls import reverse

from calculation.levels.gate.doubts import Check, Doubt
from calculation.levels.gate.summary import CloseSummary
from calculation.messages import Message
from reviews.core.encoding import from_json
from reviews.levels.models.base import OfIndex


class HoldQuerySet(models.QuerySet["Hold"]):
    def standing(self) -> Self:
        return self.filter(ended_at=None)

    def on_quantities(self) -> Self:
        return self.standing().filter(key__startswith=f"{Check.QUANTITY}:")

    def one_for_each_index(self) -> list["Hold"]:
        return list({hold.index: hold for hold in self.standing()}.values())

    def by_index(self) -> dict[str, list["Hold"]]:
        """The standing holds of each index that has any. Those of one index are all on the same close."""
        grouped: dict[str, list[Hold]] = {}
        for hold in self.standing().select_related("requested_by"):
            grouped.setdefault(hold.index, []).append(hold)
        return grouped

    def released(self) -> Self:
        return self.exclude(released_by=None)


class Hold(OfIndex):
    """One cause that keeps a close unpublished, until the data is corrected or the office releases it.

    The cause may name an unpublished change, so only insiders see it.
    """

    date = models.DateField(help_text="The close that is held.")
    due_on = models.DateField(help_text="The date of the cause.")
    key = models.CharField(max_length=250)
    stored_cause = models.JSONField()
    is_fatal = models.BooleanField(help_text="There is nothing to calculate, so it cannot be released.")
    codes = models.JSONField(default=list, help_text="The stocks behind it.")
    stored_close = models.JSONField(null=True, help_text="The close as it would go out, once it can be calculated.")
    raised_at = models.DateTimeField()
    requested_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    requested_at = models.DateTimeField(null=True)
    request_reason = models.TextField(blank=True)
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

    def get_absolute_url(self) -> str:
        return reverse("levels:held", args=[self.index])

    @property
    def check_failed(self) -> Check:
        return Check.of(self.key)

    @property
    def close(self) -> CloseSummary | None:
        return from_json(self.stored_close, CloseSummary) if self.stored_close else None

    @property
    def cause(self) -> Message:
        return from_json(self.stored_cause, Message)

    @property
    def doubt(self) -> Doubt:
        return Doubt(self.due_on, self.key, self.cause, self.is_fatal, tuple(self.codes))
