from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from django.db import models

from calculation.messages import Message
from reviews.core.encoding import from_json
from reviews.core.fields import ExactDecimalField
from reviews.indices.models import Decision
from reviews.levels.models.base import OfIndex


@dataclass(frozen=True)
class LedgerLine:
    """One stock's part in an entry. `decision` is the published decision behind it, if it took one."""

    code: str
    explanations: tuple[Message, ...]
    old_quantity: Decimal | None
    old_price: Decimal | None
    new_quantity: Decimal | None
    new_price: Decimal | None
    difference: Decimal
    is_change: bool
    decision: int | None


class LedgerEntry(OfIndex):
    """A move of the divisor or base market value, made before the open of `date`.

    A correction takes the published divisor to the one that the corrected data gives, and has no sums.
    """

    date = models.DateField()
    correction = models.ForeignKey("Misstatement", models.PROTECT, null=True, related_name="+")
    old_sum = ExactDecimalField(null=True)
    new_sum = ExactDecimalField(null=True)
    old_divisor = ExactDecimalField()
    new_divisor = ExactDecimalField()
    changed_stocks = models.PositiveIntegerField(default=0, help_text="Stocks added, deleted or given a new factor.")
    decision = models.ForeignKey(Decision, models.PROTECT, null=True, related_name="+", help_text="The latest of them.")
    stored_lines = models.JSONField(default=list)

    class Meta:
        ordering = ["-date", "-id"]
        indexes = [models.Index(fields=["index", "date"])]

    def __str__(self) -> str:
        return f"{self.index} {self.date} {self.old_divisor} to {self.new_divisor}"

    @cached_property
    def lines(self) -> tuple[LedgerLine, ...]:
        return from_json(self.stored_lines, tuple[LedgerLine, ...])
