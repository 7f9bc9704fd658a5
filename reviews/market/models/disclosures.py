"""A vendor's stream of disclosures. No rule reads them: dividends and share counts are worked out from them."""

from django.db import models

from reviews.core.fields import ExactDecimalField
from reviews.market.models.fact import StockFact, one_standing


class Disclosure(StockFact):
    announced_on = models.DateField()
    reference = models.CharField(max_length=200)
    time = models.CharField(max_length=8, blank=True)
    record_date = models.DateField(null=True)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"{self.code} {self.announced_on} {self.reference}"


class DividendNotice(Disclosure):
    """`original` is the reference of the notice that this one revises or deletes."""

    original = models.CharField(max_length=200, blank=True)
    status = models.CharField(max_length=8, blank=True)
    stage = models.CharField(max_length=8, blank=True)
    rate = ExactDecimalField(null=True)
    ex_date = models.DateField(null=True)

    class Meta:
        constraints = [one_standing("dividend_notice", "code", "announced_on", "reference")]


class FinancialStatement(Disclosure):
    """`record_date` is the end of the fiscal year, and `total` that year's dividends."""

    period_end = models.DateField(null=True)
    total = ExactDecimalField(null=True)
    shares = ExactDecimalField(null=True)

    class Meta:
        constraints = [one_standing("statement", "code", "announced_on", "reference")]
