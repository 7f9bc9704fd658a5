"""The daily packages are what the log says was frozen."""

from collections.abc import Iterator

from calculation.messages import Message, message
from reviews.announcements.models import Package
from reviews.announcements.packaging import FROZEN
from reviews.operations.verification.log import is_logged, vanished


def package_faults() -> Iterator[Message]:
    for entry in vanished(FROZEN, Package.objects.all()):
        yield message(
            "Log entry %(number)s froze a package that is gone: %(entry)s", number=entry.pk, entry=entry.message
        )
    for package in Package.objects.iterator(chunk_size=5):
        if not (package.is_intact and is_logged(package, FROZEN, sha256=package.sha256)):
            yield message("The file %(name)s is not what was issued.", name=f"{package}.zip")
