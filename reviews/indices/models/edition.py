from django.conf import settings
from django.db import models

from calculation.parameters import Amendment
from reviews.core import clock


class RuleEdition(models.Model):
    """New values for some of an index's parameters, from a date. It counts once a second person approves it."""

    index = models.SlugField()
    starts_on = models.DateField()
    values = models.JSONField()
    source = models.CharField(max_length=200)
    entered_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    entered_at = models.DateTimeField(default=clock.now)
    approved_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    approved_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return f"{self.index} from {self.starts_on}"

    @property
    def amendment(self) -> Amendment:
        return Amendment(self.starts_on, self.values, self.source)
