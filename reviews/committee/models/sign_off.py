"""What staff and approvers put their names to."""

from django.db import models
from django.db.models import F, Q

from reviews.committee.models.revision import Revision
from reviews.core import clock
from reviews.core.models import User


class Check(models.Model):
    revision = models.ForeignKey(Revision, models.PROTECT, related_name="checks")
    item = models.CharField(max_length=250)
    checked_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    checked_at = models.DateTimeField(default=clock.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["revision", "item"], name="one_check_per_item")]

    def __str__(self) -> str:
        return self.item


class Approval(models.Model):
    revision = models.ForeignKey(Revision, models.PROTECT, related_name="approvals")
    approved_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    approved_at = models.DateTimeField(default=clock.now)
    comment = models.TextField(blank=True)
    cancelled_at = models.DateTimeField(null=True)
    words = models.CharField(max_length=64, blank=True, help_text="Digest of the notice that was approved.")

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
