"""The daily packages. The database refuses to update or delete one."""

import hashlib
from typing import Self

from django.db import models
from django.urls import reverse


class PackageQuerySet(models.QuerySet["Package"]):
    def headlines(self) -> Self:
        """Without the archive itself."""
        return self.defer("content")


class Package(models.Model):
    """Every index's files for one day, as they were frozen. A correction is a further version."""

    date = models.DateField()
    version = models.PositiveSmallIntegerField()
    frozen_at = models.DateTimeField()
    indices = models.JSONField(help_text="Those whose files it holds.")
    missing = models.JSONField(help_text="Those whose close was not out.")
    content = models.BinaryField()
    size = models.PositiveIntegerField()
    sha256 = models.CharField(max_length=64)

    objects = PackageQuerySet.as_manager()

    class Meta:
        ordering = ["date", "version"]
        constraints = [models.UniqueConstraint(fields=["date", "version"], name="one_package_per_version")]

    def __str__(self) -> str:
        return f"package-{self.date}-{self.version}"

    def get_absolute_url(self) -> str:
        return reverse("announcements:package_version", args=[self.date, self.version])

    @property
    def is_intact(self) -> bool:
        return hashlib.sha256(self.content).hexdigest() == self.sha256
