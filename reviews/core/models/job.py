from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from calculation.messages import Message
from reviews.core import clock
from reviews.core.encoding import from_json, to_json


class Job(models.Model):
    """Work for a Celery worker. The row is the truth; the broker's message only says to look at it."""

    class State(models.TextChoices):
        QUEUED = "queued", _("Queued")
        RUNNING = "running", _("Running")
        DONE = "done", _("Done")
        REFUSED = "refused", _("Refused")
        FAILED = "failed", _("Failed")

    handler = models.CharField(max_length=200)
    arguments = models.JSONField(default=dict)
    subject = models.CharField(max_length=100, blank=True, db_index=True)
    requested_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED, db_index=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    percent = models.PositiveSmallIntegerField(default=0)
    status = models.JSONField(null=True)
    result = models.JSONField(null=True)
    created_at = models.DateTimeField(default=clock.now)
    finished_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return f"{self.handler} ({self.state})"

    @property
    def is_finished(self) -> bool:
        return self.state not in {self.State.QUEUED, self.State.RUNNING}

    @property
    def message(self) -> Message | None:
        """The step under way, or why the job stopped."""
        return from_json(self.status, Message) if self.status else None

    def report(self, percent: int, step: Message) -> None:
        Job.objects.filter(pk=self.pk).update(percent=percent, status=to_json(step))
