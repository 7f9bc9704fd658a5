from django.db import models

from reviews.core import clock
from reviews.core.models import User


class CoveringParagraph(models.Model):
    """Staff's own words at the head of a proposal's notice. The latest holds, through every revision."""

    proposal = models.ForeignKey("Proposal", models.PROTECT, related_name="covering_paragraphs")
    texts = models.JSONField(help_text="By language. A language without a paragraph is left out.")
    written_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    written_at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Covering paragraph of proposal {self.proposal_id}"
