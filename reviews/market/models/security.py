from django.db import models
from django.utils.translation import get_language


class Security(models.Model):
    """A code, with its latest names for display. What it was on a given day is in its classifications."""

    code = models.CharField(max_length=12, primary_key=True)
    name = models.CharField(max_length=200, blank=True)
    name_ja = models.CharField(max_length=200, blank=True)

    def __str__(self) -> str:
        return f"{self.code} {self.display_name}"

    @property
    def display_name(self) -> str:
        return (self.name_ja or self.name) if get_language() == "ja" else (self.name or self.name_ja)
