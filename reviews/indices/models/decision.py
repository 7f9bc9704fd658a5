"""The desk's own, published decisions. Rows are only ever added."""

from django.db import models

from reviews.indices.models.holding import DatedHolding


class Decision(models.Model):
    """A correction is a later decision on the same `matter`, which voids that matter's changes from `voids_from`."""

    index = models.SlugField()
    matter = models.PositiveBigIntegerField()
    voids_from = models.DateField(null=True)
    published_at = models.DateTimeField()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Decision {self.pk} on {self.index}"


class DecidedChange(DatedHolding):
    decision = models.ForeignKey(Decision, models.PROTECT, related_name="changes")
    change = models.CharField(max_length=6)
    reason = models.JSONField()
    spin_off = models.JSONField(null=True, help_text="The terms, if this is a spun-off company's entry or exit.")

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.date} {self.change} {self.code}"
