from django.db import models

from calculation.holdings import Holding
from reviews.core.fields import ExactDecimalField


class DatedHolding(models.Model):
    """The columns that state a stock's whole holding from a date."""

    date = models.DateField()
    code = models.CharField(max_length=12)
    factor = ExactDecimalField(null=True)
    capping_ratio = ExactDecimalField(null=True)
    planned_factor = ExactDecimalField(null=True)
    selected_by = models.CharField(max_length=30, blank=True)

    class Meta:
        abstract = True

    @property
    def holding(self) -> Holding:
        factor = Holding(self.code).factor if self.factor is None else self.factor
        return Holding(self.code, factor, self.capping_ratio, self.planned_factor, self.selected_by or None)
