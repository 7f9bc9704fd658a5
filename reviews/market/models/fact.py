from typing import Self, TypeVar

from django.conf import settings
from django.db import models

from reviews.core import clock

F = TypeVar("F", bound="Fact")


class Import(models.Model):
    """One all-or-nothing delivery of facts. Imports commit in the order of their ids."""

    created_at = models.DateTimeField(default=clock.now)
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")

    def __str__(self) -> str:
        return f"Import {self.pk}"


class FactQuerySet(models.QuerySet[F]):
    def known_at(self, import_id: int | None = None) -> Self:
        """The facts as they stood after that import; by default, as they stand."""
        if import_id is None:
            return self.filter(retired_by=None)
        return self.filter(imported_by__lte=import_id).exclude(retired_by__lte=import_id)


class Fact(models.Model):
    """A fact is never overwritten: a later import retires it, and brings its correction if there is one."""

    imported_by = models.ForeignKey(Import, models.PROTECT, related_name="+")
    retired_by = models.ForeignKey(Import, models.PROTECT, null=True, related_name="+")

    objects = FactQuerySet.as_manager()

    class Meta:
        abstract = True
