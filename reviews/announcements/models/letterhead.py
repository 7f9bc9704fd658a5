from typing import Self

from django.db import models
from django.urls import reverse

from reviews.announcements.languages import active_language
from reviews.core import clock
from reviews.core.models import User


class Letterhead(models.Model):
    """What the Office page holds. Each change adds a row, and the latest holds."""

    # Each of these goes by language. A language without a text is left out.
    issuer = models.JSONField(default=dict)
    contact = models.JSONField(default=dict)
    disclaimer = models.JSONField(default=dict)

    shows_ranks = models.BooleanField(default=False, help_text="Reasons give the ranks and counts behind them.")
    changed_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    changed_at = models.DateTimeField(default=clock.now)

    TEXTS = ("issuer", "contact", "disclaimer")

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.text("issuer")

    def get_absolute_url(self) -> str:
        return reverse("announcements:office")

    @classmethod
    def current(cls) -> Self:
        return cls.objects.last() or cls()

    def text(self, name: str) -> str:
        """One of `TEXTS` in the active language, else in another."""
        texts: dict[str, str] = getattr(self, name)
        return texts.get(active_language()) or next(iter(texts.values()), "")
