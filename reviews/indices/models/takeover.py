"""What an index was before the desk's first decision on it, as loaded from files."""

from django.db import models

from reviews.core.fields import ExactDecimalField
from reviews.indices.models.holding import DatedHolding
from reviews.market.models import Fact


class IndexOpening(Fact):
    index = models.SlugField()
    date = models.DateField()
    divisor = ExactDecimalField(null=True)
    level = ExactDecimalField(null=True)
    total_return = ExactDecimalField(null=True)
    net_total_return = ExactDecimalField(null=True)

    def __str__(self) -> str:
        return f"{self.index} {self.date}"


class OpeningConstituent(Fact, DatedHolding):
    index = models.SlugField()

    class Meta(Fact.Meta, DatedHolding.Meta):
        abstract = False

    def __str__(self) -> str:
        return f"{self.index} {self.code}"


class HistoryChange(Fact, DatedHolding):
    index = models.SlugField()
    change = models.CharField(max_length=6)

    class Meta(Fact.Meta, DatedHolding.Meta):
        abstract = False

    def __str__(self) -> str:
        return f"{self.index} {self.date} {self.change} {self.code}"
