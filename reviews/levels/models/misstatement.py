from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Self

from django.db import models
from django.urls import reverse

from reviews.committee.models import Proposal
from reviews.core.encoding import from_json
from reviews.levels.models.base import OfIndex
from reviews.levels.models.close import Figures


@dataclass(frozen=True)
class WrongClose:
    published: Figures
    right: Figures

    @property
    def error(self) -> Decimal:
        return self.published.level - self.right.level

    @property
    def error_percent(self) -> Decimal:
        return self.error / self.right.level * 100


class MisstatementQuerySet(models.QuerySet["Misstatement"]):
    def standing(self) -> Self:
        return self.filter(lapsed_at=None)

    def untold(self) -> Self:
        """Those with no notice published or under way."""
        return self.standing().filter(models.Q(notice=None) | models.Q(notice__state=Proposal.State.WITHDRAWN))


class Misstatement(OfIndex):
    """Published closes that later data shows to be wrong. They stay as they are."""

    found_at = models.DateTimeField()
    enters_on = models.DateField(help_text="The first close that is calculated on the corrected data.")
    stored_closes = models.JSONField()
    lapsed_at = models.DateTimeField(null=True, help_text="When the data was put back, before anything came of it.")
    notice = models.OneToOneField(Proposal, models.PROTECT, null=True, related_name="+")

    objects = MisstatementQuerySet.as_manager()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.index} correction {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("levels:correction", args=[self.pk])

    @cached_property
    def closes(self) -> tuple[WrongClose, ...]:
        return from_json(self.stored_closes, tuple[WrongClose, ...])

    @property
    def worst(self) -> WrongClose:
        return max(self.closes, key=lambda each: abs(each.error))

    @property
    def needs_notice(self) -> bool:
        return self.notice is None or self.notice.state == Proposal.State.WITHDRAWN
