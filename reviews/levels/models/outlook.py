from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

from django.db import models

from calculation.levels.ledger import Stake
from calculation.levels.sheet import Line, shown
from reviews.core.encoding import from_json
from reviews.core.fields import ExactDecimalField
from reviews.levels.models.base import OfIndex
from reviews.levels.models.ledger import LedgerLine


@dataclass(frozen=True)
class BasePrice:
    """`exact` is a fraction, as a price after a three-for-one split must be."""

    code: str
    quantity: Decimal
    exact: str

    @property
    def price(self) -> Decimal:
        return shown(Fraction(self.exact))


class Outlook(OfIndex):
    """The latest close in detail, and the next day's open. It is replaced whenever the closes are calculated."""

    closed_on = models.DateField()
    stored_sheet = models.JSONField()
    opens_on = models.DateField()
    divisor = ExactDecimalField(null=True, help_text="Empty while the open lacks a price or a share count.")
    stored_base_prices = models.JSONField(default=list)
    stored_lines = models.JSONField(default=list)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["index"], name="one_outlook_per_index")]

    def __str__(self) -> str:
        return f"{self.index} {self.opens_on}"

    @cached_property
    def sheet(self) -> list[Line]:
        return from_json(self.stored_sheet, list[Line])

    @cached_property
    def base_prices(self) -> list[BasePrice]:
        return from_json(self.stored_base_prices, list[BasePrice])

    @property
    def stakes(self) -> dict[str, Stake]:
        return {each.code: Stake(each.quantity, Fraction(each.exact)) for each in self.base_prices}

    @cached_property
    def lines(self) -> tuple[LedgerLine, ...]:
        """What will move the divisor at the open."""
        return from_json(self.stored_lines, tuple[LedgerLine, ...])
