"""One writer at a time.

An index office makes a few decisions a day, and nearly all of them depend on each other: an approval on the
imports, a publication on the other proposals, a log entry on the one before. One lock orders them all.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction

from reviews.core.models import DeskLock


@contextmanager
def exclusive() -> Iterator[None]:
    """A transaction that no other `exclusive` one overlaps. It may be nested."""
    with transaction.atomic():
        # An UPDATE locks on both databases; SQLite has no SELECT FOR UPDATE.
        while not DeskLock.objects.filter(pk=1).update(taken=True):
            DeskLock.objects.bulk_create([DeskLock(pk=1)], ignore_conflicts=True)
        yield
