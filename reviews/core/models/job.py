from django.conf import settings
from django.db import connection, models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from calculation.messages import Message
from reviews.core import clock
from reviews.core.encoding import from_json, to_json

ATTEMPTS = 3


class Job(models.Model):
    """Work for a Celery worker. The row is the truth; the broker's message only says to look at it."""

    class State(models.TextChoices):
        QUEUED = "queued", _("Queued")
        RUNNING = "running", _("Running")
        DONE = "done", _("Done")
        REFUSED = "refused", _("Refused")
        FAILED = "failed", _("Failed")

    UNFINISHED = (State.QUEUED, State.RUNNING)

    handler = models.CharField(max_length=200)
    arguments = models.JSONField(default=dict)
    subject = models.CharField(max_length=100, blank=True, db_index=True)
    requested_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED, db_index=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    attempt_limit = models.PositiveSmallIntegerField(default=ATTEMPTS)
    percent = models.PositiveSmallIntegerField(default=0)
    status = models.JSONField(null=True)
    result = models.JSONField(null=True)
    traceback = models.TextField(blank=True)
    created_at = models.DateTimeField(default=clock.now)
    finished_at = models.DateTimeField(null=True)
    # When the sweep next looks at it: to ring again if it is queued, to presume it lost if it is running.
    # This is real time, so that moving a demo's clock loses no job.
    lease_until = models.DateTimeField(default=timezone.now)
    is_overdue = models.BooleanField(default=False)

    def __str__(self) -> str:
        return f"{self.handler} ({self.state})"

    @property
    def is_finished(self) -> bool:
        return self.state not in self.UNFINISHED

    @property
    def message(self) -> Message | None:
        """The step under way, or why the job stopped."""
        return from_json(self.status, Message) if self.status else None

    def this_attempt(self) -> models.QuerySet["Job"]:
        """The row, unless it has finished or a later attempt has taken it over."""
        return Job.objects.filter(pk=self.pk, attempts=self.attempts, state__in=self.UNFINISHED)

    def report(self, percent: int, step: Message) -> None:
        self.percent, self.status = percent, to_json(step)
        # Within a transaction nobody would see it, and the row would stay locked. The lease's renewal writes it then.
        if not connection.in_atomic_block:
            self.this_attempt().update(percent=self.percent, status=self.status)
