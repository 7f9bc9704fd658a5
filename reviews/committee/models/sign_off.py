"""What staff and approvers put their names to."""

from datetime import datetime
from typing import Self

from django.db import models
from django.db.models import F, Q

from reviews.committee.models.revision import Revision
from reviews.core import clock
from reviews.core.models import User


class CheckQuerySet(models.QuerySet["Check"]):
    def in_force(self) -> Self:
        return self.filter(undoing=None)


class Check(models.Model):
    """A signature on one item of a revision's checklist. It is never changed or deleted: undoing it adds a row."""

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="checks")
    item = models.CharField(max_length=250)
    checked_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    checked_at = models.DateTimeField(default=clock.now)
    note = models.TextField(blank=True, default="")
    attempt = models.PositiveIntegerField(default=1, help_text="One more each time that the item's check is undone.")
    carried_from = models.PositiveIntegerField(
        null=True, help_text="The number of the revision on which it was made, if that is an earlier one."
    )

    objects = CheckQuerySet.as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["revision", "item", "attempt"], name="one_check_per_attempt")]

    def __str__(self) -> str:
        return self.item

    @property
    def undone_at(self) -> datetime | None:
        return self.undoing.undone_at if hasattr(self, "undoing") else None


class CheckUndoing(models.Model):
    """Whoever made a check has undone it."""

    undone = models.OneToOneField(Check, models.PROTECT, related_name="undoing")
    undone_at = models.DateTimeField(default=clock.now)

    def __str__(self) -> str:
        return f"Undoing of {self.undone}"


class Approval(models.Model):
    revision = models.ForeignKey(Revision, models.PROTECT, related_name="approvals")
    approved_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    approved_at = models.DateTimeField(default=clock.now)
    comment = models.TextField(blank=True)
    cancelled_at = models.DateTimeField(null=True)
    words = models.CharField(max_length=64, blank=True, help_text="Digest of the notice that was approved.")
    carried_from = models.PositiveIntegerField(
        null=True, help_text="The number of the revision on which it was given, if that is an earlier one."
    )

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["revision"], condition=Q(cancelled_at=None), name="one_approval_in_force")
        ]

    def __str__(self) -> str:
        return f"Approval of {self.revision}"


class NoticeException(models.Model):
    """Leave to publish one revision on one day outside its notice period."""

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="exceptions")
    publish_on = models.DateField()
    reason = models.TextField()
    requested_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    requested_at = models.DateTimeField(default=clock.now)
    consented_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    consented_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["revision", "publish_on"], name="one_exception_per_day"),
            models.CheckConstraint(condition=~Q(consented_by=F("requested_by")), name="nobody_consents_to_their_own"),
        ]

    def __str__(self) -> str:
        return f"Exception for {self.publish_on}"
