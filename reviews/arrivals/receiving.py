"""Recording the files that have come. Once that commits, the database has them and the sender need not."""

import hashlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from uuid import uuid4

from django.db import transaction

from calculation.messages import Message, message
from reviews.arrivals.models import Arrival, State
from reviews.arrivals.signals import staff_needed
from reviews.arrivals.tasks import start_next
from reviews.core import audit, clock
from reviews.core.encoding import to_json
from reviews.core.locks import exclusive
from reviews.core.models import User
from reviews.market import uploads
from reviews.market.models import Upload


@dataclass(frozen=True)
class Incoming:
    """A whole file. `parts` are read once, and may raise to call the recording off."""

    name: str
    parts: Iterable[bytes]
    received_at: datetime = field(default_factory=clock.now)
    key: str = field(default_factory=lambda: uuid4().hex)


def receive(files: Sequence[Incoming], channel: Upload.Channel, sent_by: User | None = None) -> list[Arrival]:
    """Queue all the files or none. A key that is already recorded raises `IntegrityError`."""
    with transaction.atomic():
        arrivals = [_hold(file, channel, sent_by) for file in files]
        # The lock comes after the long writes. Under it, ids follow the order of commits.
        with exclusive():
            for arrival in arrivals:
                arrival.save()
                summary = message("Received %(file)s.", file=arrival.name)
                audit.record(sent_by, "arrival.received", arrival, summary, sha256=arrival.sha256)
            start_next()
    return arrivals


def report_unreadable(name: str, key: str, cause: Message) -> None:
    """Tell staff, once for each key, of something in the inbox that the desk has had to leave there."""
    if Arrival.objects.filter(key=key).exists():
        return
    described = {"name": name[-uploads.LONGEST_NAME :], "received_at": clock.now(), "stored_cause": to_json(cause)}
    with exclusive():
        arrival, is_new = Arrival.objects.get_or_create(
            key=key, channel=Upload.Channel.INBOX, state=State.UNREADABLE, defaults=described
        )
        if is_new:
            summary = message("%(file)s: %(problem)s", file=arrival.name, problem=cause)
            audit.record(None, "arrival.unreadable", arrival, summary)
            staff_needed.send(Arrival, arrival=arrival)


def _hold(file: Incoming, channel: Upload.Channel, sent_by: User | None) -> Arrival:
    """Store the bytes as an upload, and describe them in an arrival that is not yet saved."""
    upload = Upload.objects.create(channel=channel, created_by=sent_by, created_at=file.received_at)
    arrival = Arrival(channel=channel, key=file.key, received_at=file.received_at, sent_by=sent_by, upload=upload)
    checksum = hashlib.sha256()

    def measured() -> Iterator[bytes]:
        for part in file.parts:
            checksum.update(part)
            arrival.size += len(part)
            yield part

    arrival.name = uploads.add_file(upload, file.name, measured())
    arrival.sha256 = checksum.hexdigest()
    return arrival
