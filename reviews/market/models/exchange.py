"""The facts about the exchange as a whole."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from reviews.market.models.fact import Fact, one_standing


class Closure(Fact):
    """A day without trading that the calendar does not know by itself."""

    class Kind(models.TextChoices):
        CLOSURE = "closure", _("Closed: not a business day")
        HALT = "halt", _("Halted: a business day with no trades")

    date = models.DateField()
    kind = models.CharField(max_length=7, choices=Kind, default=Kind.CLOSURE)
    name = models.CharField(max_length=200, blank=True)

    class Meta:
        constraints = [one_standing("closure", "date")]

    def __str__(self) -> str:
        return f"{self.date} {self.kind}"


class Listing(Fact):
    """A list that claims to be complete, so that a stock's absence from it means something."""

    class Scope(models.TextChoices):
        LISTING = "listing"
        TOPIX = "topix"

    date = models.DateField()
    scope = models.CharField(max_length=8, choices=Scope)
    codes = models.JSONField()

    class Meta:
        constraints = [one_standing("listing", "scope", "date")]

    def __str__(self) -> str:
        return f"{self.scope} {self.date}"
