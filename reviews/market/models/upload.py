"""Files on their way in. They wait in the database, because web and workers share no disk."""

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from reviews.core import clock
from reviews.core.encoding import from_json
from reviews.core.models import Job
from reviews.market.models.fact import Import
from reviews.market.report import Preview


class Upload(models.Model):
    """Files, the answers given about them so far, and the latest preview. `job` is the latest job on them.

    `created_by` uploaded them, or owns the feed's token. Nobody is known to have put a file in the inbox.
    """

    class Channel(models.TextChoices):
        PAGE = "page", _("Upload page")
        INBOX = "inbox", _("Inbox")
        FEED = "feed", _("Data feed")

    channel = models.CharField(max_length=10, choices=Channel, default=Channel.PAGE)
    created_at = models.DateTimeField(default=clock.now)
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    names = models.JSONField(default=list)
    answers = models.JSONField(default=dict)
    stored_preview = models.JSONField(null=True)
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")
    result = models.OneToOneField(Import, models.PROTECT, null=True, related_name="upload")

    def __str__(self) -> str:
        return f"Upload {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("market:upload", args=[self.pk])

    @property
    def is_busy(self) -> bool:
        """A file that came by itself has no job until those before it have had theirs."""
        return not self.job.is_finished if self.job else self.channel != self.Channel.PAGE

    @property
    def preview(self) -> Preview | None:
        return from_json(self.stored_preview, Preview) if self.stored_preview else None


class UploadPart(models.Model):
    """A piece of a file, small enough to hold in memory."""

    upload = models.ForeignKey(Upload, models.CASCADE, related_name="parts")
    name = models.CharField(max_length=255)
    position = models.PositiveIntegerField()
    content = models.BinaryField()

    def __str__(self) -> str:
        return f"{self.name} ({self.position})"


class ColumnMapping(models.Model):
    """How staff last explained a table with this header."""

    signature = models.TextField(primary_key=True)
    answers = models.JSONField()

    def __str__(self) -> str:
        return self.signature
