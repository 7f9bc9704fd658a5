"""The facts about single stocks. An empty column says nothing, so the earlier value holds."""

from django.db import models

from reviews.core.fields import ExactDecimalField
from reviews.market import labels
from reviews.market.models.fact import ReferencedFact, StockFact, one_standing


class Classification(ReferencedFact):
    date = models.DateField()
    name = models.CharField(max_length=200, blank=True)
    name_ja = models.CharField(max_length=200, blank=True)
    market = models.CharField(max_length=10, choices=labels.MARKETS, blank=True)
    type = models.CharField(max_length=10, choices=labels.SECURITY_TYPES, blank=True)
    nikkei_industry = models.CharField(max_length=100, blank=True)
    nikkei_sector = models.CharField(max_length=100, blank=True)
    tse_sector = models.CharField(max_length=4, blank=True)
    topix = models.BooleanField(null=True)
    holding_company = models.CharField(max_length=10, choices=labels.HOLDING_COMPANIES, blank=True)
    listed_on = models.DateField(null=True, blank=True)
    predecessor = models.CharField(max_length=12, blank=True)
    isin = models.CharField(max_length=12, blank=True)
    announced_on = models.DateField(null=True, blank=True)

    class Meta:
        constraints = [one_standing("classification", "code", "date"), one_standing("classification", "ref")]

    def __str__(self) -> str:
        return self.ref


class ShareRecord(StockFact):
    date = models.DateField()
    shares = ExactDecimalField(null=True)
    free_float = ExactDecimalField(null=True)
    liquidity_factor = ExactDecimalField(null=True)
    cap_ratio = ExactDecimalField(null=True)
    transition_factor = ExactDecimalField(null=True)
    announced_on = models.DateField(null=True)

    class Meta:
        constraints = [one_standing("share_record", "code", "date")]

    def __str__(self) -> str:
        return f"{self.code} {self.date}"


class Designation(ReferencedFact):
    designation = models.CharField(max_length=12, choices=labels.DESIGNATIONS)
    designated_on = models.DateField()
    lifted_on = models.DateField(null=True, blank=True)

    class Meta:
        constraints = [
            one_standing("designation", "code", "designation", "designated_on"),
            one_standing("designation", "ref"),
        ]

    def __str__(self) -> str:
        return self.ref


class Action(ReferencedFact):
    action = models.CharField(max_length=15, choices=labels.ACTIONS)
    date = models.DateField()
    ratio = ExactDecimalField(null=True, blank=True)
    price = ExactDecimalField(null=True, blank=True)
    new_code = models.CharField(max_length=12, blank=True)
    new_listing_date = models.DateField(null=True, blank=True)
    announced_on = models.DateField(null=True, blank=True)

    class Meta:
        constraints = [one_standing("action", "code", "action", "date"), one_standing("action", "ref")]

    def __str__(self) -> str:
        return self.ref


class SuggestedSplit(StockFact):
    """What a vendor's adjustment factor implies. No rule reads it: staff confirm it as an action, or dismiss it."""

    date = models.DateField()
    ratio = ExactDecimalField()

    class Meta:
        constraints = [one_standing("suggested_split", "code", "date")]

    def __str__(self) -> str:
        return f"{self.code} {self.date}"


class Dividend(StockFact):
    record_date = models.DateField()
    share_class = models.CharField(max_length=60, default="common")
    ex_date = models.DateField(null=True)
    estimate = ExactDecimalField(null=True)
    actual = ExactDecimalField(null=True)
    total = ExactDecimalField(null=True)
    announced_on = models.DateField(null=True)
    fixed_on = models.DateField(null=True)

    class Meta:
        constraints = [one_standing("dividend", "code", "record_date", "share_class")]

    def __str__(self) -> str:
        return f"{self.code} {self.record_date}"
