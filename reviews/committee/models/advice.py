"""What the committee puts on record."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from calculation.holdings import ChangeKind
from reviews.committee.models.proposal import Proposal
from reviews.committee.models.revision import Revision
from reviews.core import clock
from reviews.core.models import User


class AboutAChange(models.Model):
    """Something said of one change, or of the whole proposal."""

    item = models.CharField(
        max_length=250, blank=True, default="", help_text="The change's item on the checklist, or nothing."
    )

    class Meta:
        abstract = True

    @property
    def change(self) -> tuple[ChangeKind, str] | None:
        """Its kind and stock, which stay the same when its date moves."""
        if not self.item:
            return None
        _prefix, _day, kind, code = self.item.split(":", 3)
        return ChangeKind(kind), code


class Opinion(AboutAChange):
    """A member who changes their mind records another; the latest counts. Only an objection can name a change."""

    class Stance(models.TextChoices):
        SUPPORT = "support", _("Support")
        OBJECTION = "objection", _("Objection")
        ABSTENTION = "abstention", _("Abstention")

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="opinions")
    member = models.ForeignKey(User, models.PROTECT, related_name="+")
    stance = models.CharField(max_length=10, choices=Stance)
    comment = models.TextField(blank=True)
    recorded_at = models.DateTimeField(default=clock.now)
    carried_from = models.PositiveIntegerField(
        null=True, help_text="The number of the revision on which it was given, if that is an earlier one."
    )

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.member}: {self.stance}"


class Conflict(models.Model):
    """A declared interest. It recuses the member from every revision of the proposal, and from its corrections."""

    proposal = models.ForeignKey(Proposal, models.PROTECT, related_name="conflicts")
    member = models.ForeignKey(User, models.PROTECT, related_name="+")
    interest = models.TextField()
    declared_at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["proposal", "member"], name="one_conflict_per_member")]

    def __str__(self) -> str:
        return f"Conflict of {self.member}"


class Minutes(models.Model):
    """A meeting's record: text, a file, or both."""

    proposal = models.ForeignKey(Proposal, models.PROTECT, related_name="minutes")
    held_on = models.DateField()
    text = models.TextField(blank=True)
    file_name = models.CharField(max_length=200, blank=True)
    content = models.BinaryField(default=b"")
    attached_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    attached_at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["id"]
        verbose_name_plural = "minutes"

    def __str__(self) -> str:
        return f"Minutes of {self.held_on}"
