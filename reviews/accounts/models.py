from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from reviews.core import clock


class Token(models.Model):
    """A program's key. Only its hash is kept."""

    class Scope(models.TextChoices):
        READ = "read", _("Read published data")
        TICKS = "ticks", _("Send intraday prices")
        FILES = "files", _("Send data files")

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="tokens")
    name = models.CharField(_("Name"), max_length=80)
    scope = models.CharField(_("Purpose"), max_length=10, choices=Scope, default=Scope.READ)
    prefix = models.CharField(max_length=12)
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(default=clock.now)
    last_used_on = models.DateField(null=True)
    revoked_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name
