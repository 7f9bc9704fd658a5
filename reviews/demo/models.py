from django.db import models

from reviews.demo.generator.size import Size


class MarketFeed(models.Model):
    """The made-up market that feeds this demo. An empty demo has none."""

    stocks = models.PositiveIntegerField()
    since = models.DateField()
    delivered_through = models.DateField(null=True)

    def __str__(self) -> str:
        return f"{self.stocks} made-up stocks"

    @property
    def size(self) -> Size:
        return Size(self.stocks, self.since)
