from django.conf import settings
from django.db import models
from django.urls import reverse

from calculation.index import Index
from calculation.messages import Message
from calculation.parameters import Amendment, ReadyMadeEdition
from calculation.registry import INDICES
from reviews.core import clock


class RuleEdition(models.Model):
    """New values for some of an index's parameters, from a date. It counts once a second person approves it.

    `Amendment` explains `name` and `reclassifies`.
    """

    index = models.SlugField()
    starts_on = models.DateField()
    values = models.JSONField()
    source = models.CharField(max_length=200)
    entered_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    entered_at = models.DateTimeField(default=clock.now)
    approved_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    approved_at = models.DateTimeField(null=True)
    withdrawn_at = models.DateTimeField(null=True)
    name = models.SlugField(blank=True, db_index=False)
    reclassifies = models.BooleanField(default=True)

    class Meta:
        constraints = [
            models.CheckConstraint(
                name="edition_approved_by_another", condition=~models.Q(approved_by=models.F("entered_by"))
            ),
            models.CheckConstraint(
                name="edition_approved_or_withdrawn", condition=models.Q(approved_at=None) | models.Q(withdrawn_at=None)
            ),
        ]

    def __str__(self) -> str:
        return f"{self.index} from {self.starts_on}"

    def get_absolute_url(self) -> str:
        return reverse("indices:edition", args=[self.pk])

    @property
    def is_waiting(self) -> bool:
        return self.approved_at is None and self.withdrawn_at is None

    @property
    def rules(self) -> Index:
        return INDICES[self.index]

    @property
    def ready_made(self) -> ReadyMadeEdition | None:
        return self.rules.ready_made_edition(self.name) if self.name else None

    @property
    def shown_source(self) -> Message | str:
        return self.ready_made.title if self.ready_made else self.source

    @property
    def amendment(self) -> Amendment:
        bases = self.ready_made.bases if self.ready_made else {}
        return Amendment(self.starts_on, self.values, self.source, self.name, bases, self.reclassifies)
