from django.conf import settings
from django.db import models

from calculation.messages import Message
from reviews.core.encoding import digest, from_json


class AuditEntry(models.Model):
    """One step that someone, or the desk itself, took. Each entry's hash covers the one before."""

    at = models.DateTimeField()
    actor = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    action = models.CharField(max_length=60, db_index=True)
    subject = models.CharField(max_length=100, db_index=True)
    summary = models.JSONField()
    details = models.JSONField(default=dict)
    previous_hash = models.CharField(max_length=64, unique=True)
    hash = models.CharField(max_length=64)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.action} {self.subject}"

    @property
    def message(self) -> Message:
        return from_json(self.summary, Message)

    def calculate_hash(self) -> str:
        moment = f"{self.at.timestamp():.6f}"
        return digest(
            [self.previous_hash, moment, self.actor_id, self.action, self.subject, self.summary, self.details]
        )
