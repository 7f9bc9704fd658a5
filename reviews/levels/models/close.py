import datetime as dt
from dataclasses import dataclass
from decimal import Decimal
from typing import Self

from django.db import models

from calculation.levels.calculator import Close
from reviews.core.fields import ExactDecimalField
from reviews.levels.models.base import OfIndex


@dataclass(frozen=True)
class Figures:
    """What is published of a close. `divisor` is a TOPIX index's base market value."""

    date: dt.date
    level: Decimal
    divisor: Decimal
    total_return: Decimal | None
    net_total_return: Decimal | None

    @classmethod
    def of(cls, close: Close) -> Self:
        reading = close.reading
        return cls(close.date, reading.level, reading.divisor, reading.total_return, reading.net_total_return)


class DailyClose(OfIndex):
    """A published close. It is never rewritten: a correction enters on a later day."""

    class Arithmetic(models.IntegerChoices):
        """The formulas that gave the close. It is always recalculated with the same ones."""

        RELEASE_1_0 = 1
        CURRENT = 2

    date = models.DateField()
    level = ExactDecimalField()
    divisor = ExactDecimalField(help_text="For a TOPIX index, the base market value.")
    total_return = ExactDecimalField(null=True)
    net_total_return = ExactDecimalField(null=True)
    import_id = models.PositiveBigIntegerField(help_text="The latest import when it was calculated.")
    published_at = models.DateTimeField()
    arithmetic = models.PositiveSmallIntegerField(choices=Arithmetic, default=Arithmetic.CURRENT)

    class Meta:
        ordering = ["index", "date"]
        constraints = [models.UniqueConstraint(fields=["index", "date"], name="one_close_per_day")]

    def __str__(self) -> str:
        return f"{self.index} {self.date} {self.level}"
