"""The price store: for each month and version, one immutable block of Parquet."""

from django.db import models

from reviews.market.models.fact import Fact, one_standing


class PriceBlock(models.Model):
    """Named by the SHA-256 of its content. `days` and `codes` spare a reader of those the decoding."""

    digest = models.CharField(max_length=64, primary_key=True)
    days = models.JSONField()
    codes = models.JSONField()
    content = models.BinaryField()

    def __str__(self) -> str:
        return self.digest


class PriceMonth(Fact):
    month = models.DateField()
    block = models.ForeignKey(PriceBlock, models.PROTECT, related_name="+")

    class Meta:
        constraints = [one_standing("price_block", "month")]

    def __str__(self) -> str:
        return f"{self.month:%Y-%m}"


class EarlyPrices(Fact):
    """The stocks whose price for a day was imported before the market closed, and has not been stated since."""

    date = models.DateField()
    codes = models.JSONField()

    class Meta:
        constraints = [one_standing("early_prices", "date")]

    def __str__(self) -> str:
        return str(self.date)
