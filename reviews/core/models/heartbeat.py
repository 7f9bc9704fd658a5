from datetime import timedelta

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _


class Heartbeat(models.Model):
    """When a background process was last heard from, in real time."""

    class Kind(models.TextChoices):
        WORKER = "worker", _("Worker")
        SCHEDULER = "scheduler", _("Scheduler")

    kind = models.CharField(max_length=10, choices=Kind)
    process = models.CharField(max_length=300)
    started_at = models.DateTimeField(default=timezone.now)
    seen_at = models.DateTimeField()

    class Meta:
        ordering = ["kind", "-seen_at"]
        constraints = [models.UniqueConstraint(fields=["kind", "process"], name="one_heartbeat_a_process")]

    def __str__(self) -> str:
        return f"{self.kind} {self.process}"

    @property
    def is_alive(self) -> bool:
        return timezone.now() - self.seen_at < timedelta(seconds=2 * settings.JOB_LEASE_SECONDS)
