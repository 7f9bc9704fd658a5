from collections.abc import Iterable
from typing import Any, Self, TypeVar

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from calculation.messages import Message
from reviews.core import clock
from reviews.core.encoding import digest, from_json
from reviews.market.report import Report

F = TypeVar("F", bound="Fact")

# What a fact states: its columns, without the empty ones.
Values = dict[str, Any]


def stated(cells: Iterable[tuple[str, Any]]) -> Values:
    return {name: value for name, value in cells if value is not None and value != ""}


class Import(models.Model):
    """One all-or-nothing delivery of facts. Imports commit in the order of their ids.

    `versions` holds a digest for each table, of every change that the table has had up to this import.
    """

    class Kind(models.TextChoices):
        FILES = "files", _("Files")
        ENTRY = "entry", _("Entered by hand")
        REVERT = "revert", _("Revert")

    created_at = models.DateTimeField(default=clock.now)
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    kind = models.CharField(max_length=10, choices=Kind, default=Kind.FILES)
    reverts = models.OneToOneField("self", models.PROTECT, null=True, related_name="reverted_by")
    reason = models.TextField(blank=True)
    stored_summary = models.JSONField(default=dict)
    versions = models.JSONField(default=dict)
    stored_report = models.JSONField(default=dict)

    def __str__(self) -> str:
        return f"Import {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("market:import", args=[self.pk])

    @property
    def digest(self) -> str:
        """A hash of everything known after this import."""
        return digest(self.versions)

    @property
    def summary(self) -> Message:
        return from_json(self.stored_summary, Message)

    @property
    def report(self) -> Report:
        return from_json(self.stored_report, Report)


class FactQuerySet(models.QuerySet[F]):
    def known_at(self, import_id: int | None = None) -> Self:
        """The facts as they stood after that import; by default, as they stand."""
        if import_id is None:
            return self.filter(retired_by=None)
        return self.filter(imported_by__lte=import_id).exclude(retired_by__lte=import_id)

    def stated(self) -> list[Values]:
        names = self.model.columns()
        return [stated(zip(names, row, strict=True)) for row in self.order_by("pk").values_list(*names)]


class Fact(models.Model):
    """A fact is never overwritten: a later import retires it, and brings its correction if there is one."""

    imported_by = models.ForeignKey(Import, models.PROTECT, related_name="+")
    retired_by = models.ForeignKey(Import, models.PROTECT, null=True, related_name="+")

    objects = FactQuerySet.as_manager()

    class Meta:
        abstract = True

    @classmethod
    def columns(cls) -> list[str]:
        bookkeeping = {"id", "imported_by", "retired_by"}
        return [field.attname for field in cls._meta.concrete_fields if field.name not in bookkeeping]

    @property
    def values(self) -> Values:
        return stated((name, getattr(self, name)) for name in self.columns())


class StockFact(Fact):
    code = models.CharField(max_length=12, db_index=True)

    class Meta:
        abstract = True


class ReferencedFact(StockFact):
    """A fact that proposals are keyed on. Its corrections keep its `ref`."""

    ref = models.SlugField(max_length=80)

    class Meta:
        abstract = True


def one_standing(model: str, *fields: str) -> models.UniqueConstraint:
    """At most one fact with these values stands at a time."""
    name = f"one_{model}_per_{'_'.join(fields)}"
    return models.UniqueConstraint(fields=fields, condition=models.Q(retired_by=None), name=name)
