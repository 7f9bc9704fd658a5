from django.db import models


class DeskLock(models.Model):
    """The single row that writers queue on. See `reviews.core.locks`."""

    taken = models.BooleanField(default=True)

    def __str__(self) -> str:
        return "desk lock"
