"""Taking in what lands in the folder that `INDEXDESK_INBOX` names."""

import time
from collections.abc import Iterator
from contextlib import suppress
from datetime import timedelta
from functools import cache
from pathlib import Path

from django.conf import settings
from django.db import IntegrityError

from calculation.messages import Message, Refusal, message
from reviews.arrivals import folder
from reviews.arrivals.folder import Sighting
from reviews.arrivals.models import Arrival
from reviews.arrivals.receiving import Incoming, receive, report_unreadable
from reviews.core import clock
from reviews.core.encoding import digest
from reviews.market import uploads
from reviews.market.models import Upload

# So many quiet periods are the longest that a file waits for the others, or for a writer that has stopped writing.
_PATIENCE = 6
_KEPT_SECONDS = 24 * 3600


class _StillGrowing(Exception):
    """A file changed while it was being read."""


class Inbox:
    """One scheduler's watch on the folder. All it remembers is for how long it has seen each file unchanged."""

    def __init__(self, path: Path, quiet_seconds: float) -> None:
        self.path, self.quiet_seconds = path, quiet_seconds
        self._first_seen: dict[tuple[str, int, int], float] = {}

    def look(self) -> None:
        """Record every file that is whole. It is safe to stop at any point, and to run in two processes.

        1. Move the whole files aside, each to a folder of its own. A rename succeeds for only one process.
        2. Record all that lies aside and has no arrival yet, in one transaction. An arrival's key names the folder and
           the file's version, so no second attempt is recorded, but a file that a slow writer has since added to is.
        3. Delete what was recorded a day ago.
        """
        try:
            new = [file for file in folder.new_files(self.path) if self._can_be_taken(file)]
            self._note([*new, *folder.taken_files(self.path)])
            for file in self._due(new):
                self._take(file)
            taken = folder.taken_files(self.path)
            recorded = set(Arrival.objects.filter(key__in=map(_key, taken)).values_list("key", flat=True))
            self._record([file for file in taken if _key(file) not in recorded])
            for file in taken:
                if _key(file) in recorded and time.time() - file.status.st_ctime > _KEPT_SECONDS:
                    folder.remove(file)
        except OSError as error:
            cause = message("The inbox cannot be read: %(cause)s.", cause=error.strerror or str(error))
            report_unreadable(str(self.path), digest([str(self.path), clock.today()]), cause)

    def _note(self, files: list[Sighting]) -> None:
        now = time.monotonic()
        self._first_seen = {file.version: self._first_seen.get(file.version, now) for file in files}

    def _has_rested(self, file: Sighting, periods: int) -> bool:
        since = self._first_seen.get(file.version)
        return since is not None and time.monotonic() - since >= periods * self.quiet_seconds

    def _is_whole(self, file: Sighting) -> bool:
        if not self._has_rested(file, 1):
            return False
        is_in_doubt = file.status.st_size == 0 or folder.is_open_for_writing(file)
        return not is_in_doubt or self._has_rested(file, _PATIENCE)

    def _due(self, files: list[Sighting]) -> list[Sighting]:
        """Files that land together are taken together, or a close could go out between its prices and its splits."""
        whole = [file for file in files if self._is_whole(file)]
        if len(whole) == len(files) or any(self._has_rested(file, _PATIENCE) for file in whole):
            return whole
        return []

    def _can_be_taken(self, file: Sighting) -> bool:
        if obstacle := _obstacle(file):
            _report(file, obstacle)
        return obstacle is None

    def _take(self, file: Sighting) -> None:
        try:
            folder.take(file)
        except OSError as error:
            _report(file, message("The file cannot be moved: %(cause)s.", cause=error.strerror or str(error)))

    def _record(self, files: list[Sighting]) -> None:
        whole = [file for file in files if self._can_be_taken(file) and self._is_whole(file)]
        if whole:
            # Whatever the other scheduler did not record, or was still growing, is there at the next look.
            with suppress(IntegrityError, _StillGrowing):
                receive([_incoming(file) for file in whole], Upload.Channel.INBOX)


def watch_inbox() -> None:
    if settings.INBOX:
        _inbox(settings.INBOX, settings.INBOX_QUIET_SECONDS).look()


@cache
def _inbox(path: Path, quiet_seconds: float) -> Inbox:
    return Inbox(path, quiet_seconds)


def _obstacle(file: Sighting) -> Message | None:
    """A link is not followed, since it could show staff any file of the server."""
    if not file.is_plain_file:
        return message("It is a link, a device, or a folder that the desk may not open.")
    try:
        uploads.require_within_limit(file.status.st_size)
        file.path.open("rb").close()
    except Refusal as refusal:
        return refusal.message
    except FileNotFoundError:
        return None
    except OSError as error:
        return message("The file cannot be read: %(cause)s.", cause=error.strerror or str(error))
    return None


def _report(file: Sighting, cause: Message) -> None:
    """Once a day for as long as it lies there."""
    report_unreadable(file.name, digest([file.name, clock.today()]), cause)


def _key(file: Sighting) -> str:
    return digest([file.root.name, file.version])


def _incoming(file: Sighting) -> Incoming:
    """It counts as received when it landed: prices from before the close stay so, however late they are taken."""
    age = timedelta(seconds=max(0, time.time() - file.landed_ns / 10**9))
    return Incoming(file.name, _parts(file), clock.now() - age, _key(file))


def _parts(file: Sighting) -> Iterator[bytes]:
    with file.path.open("rb") as opened:
        while part := opened.read(uploads.PART_BYTES):
            yield part
    if Sighting(file.root, file.relative, file.path.lstat()).version != file.version:
        raise _StillGrowing
