from django.db import models

from reviews.core.fields import ExactDecimalField
from reviews.levels.models.base import OfIndex


class ReceivedTick(models.Model):
    """A trade or quote from the feed. It serves every index that holds the stock."""

    at = models.DateTimeField()
    code = models.CharField(max_length=12)
    kind = models.CharField(max_length=6)
    price = ExactDecimalField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["at", "code", "kind", "price"], name="each_tick_once")]
        indexes = [models.Index(fields=["code", "at"])]

    def __str__(self) -> str:
        return f"{self.at} {self.code} {self.price}"


class IntradayValue(OfIndex):
    at = models.DateTimeField()
    level = ExactDecimalField()

    class Meta:
        ordering = ["at"]
        constraints = [models.UniqueConstraint(fields=["index", "at"], name="one_value_per_instant")]

    def __str__(self) -> str:
        return f"{self.index} {self.at} {self.level}"
