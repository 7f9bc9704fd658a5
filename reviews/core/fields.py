"""Model fields that lose nothing on either database."""

from decimal import Decimal
from typing import TYPE_CHECKING, Any

from django import forms
from django.db import models

if TYPE_CHECKING:
    _DecimalField = models.Field[Any, Any]
else:
    _DecimalField = models.Field


class ExactDecimalField(_DecimalField):
    """A decimal stored as text: SQLite keeps only 15 digits of a `DecimalField`. It cannot be ordered or summed."""

    empty_strings_allowed = False

    def get_internal_type(self) -> str:
        return "TextField"

    def from_db_value(self, value: str | None, *_: object) -> Decimal | None:
        return self.to_python(value)

    def to_python(self, value: str | Decimal | int | None) -> Decimal | None:
        return None if value is None else Decimal(value)

    def get_prep_value(self, value: str | Decimal | int | None) -> str | None:
        return None if value is None else f"{Decimal(value):f}"

    def formfield(self, *args: Any, **kwargs: Any) -> forms.Field | None:
        return super().formfield(*args, **{"form_class": forms.DecimalField, **kwargs})
