"""Other people's figures, kept only to reconcile ours against."""

from django.db import models

from reviews.core.fields import ExactDecimalField
from reviews.market.models.fact import Fact, StockFact, one_standing


class PublishedLevel(Fact):
    index = models.SlugField()
    date = models.DateField()
    level = ExactDecimalField(null=True)
    total_return = ExactDecimalField(null=True)
    net_total_return = ExactDecimalField(null=True)

    class Meta:
        constraints = [one_standing("published_level", "index", "date")]

    def __str__(self) -> str:
        return f"{self.index} {self.date}"


class PublishedWeight(StockFact):
    """`weight` is a fraction of one."""

    index = models.SlugField()
    date = models.DateField()
    weight = ExactDecimalField()

    class Meta:
        constraints = [one_standing("published_weight", "index", "date", "code")]

    def __str__(self) -> str:
        return f"{self.index} {self.date} {self.code}"


class BasketHolding(StockFact):
    """A line of a tracking fund's creation basket."""

    index = models.SlugField()
    date = models.DateField()
    fund = models.CharField(max_length=12, blank=True)
    name = models.CharField(max_length=200, blank=True)
    shares = ExactDecimalField()
    price = ExactDecimalField(null=True)

    class Meta:
        constraints = [one_standing("basket_holding", "index", "date", "fund", "code")]

    def __str__(self) -> str:
        return f"{self.fund} {self.date} {self.code}"
