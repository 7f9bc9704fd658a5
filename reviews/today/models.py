from django.db import models


class LatePricesAlarm(models.Model):
    """A day on which staff were told that the prices were late."""

    day = models.DateField(unique=True)

    def __str__(self) -> str:
        return f"Late prices of {self.day}"
