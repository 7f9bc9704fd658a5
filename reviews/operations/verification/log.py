"""The audit log's hash chain, and what the log vouches for."""

from collections.abc import Iterator
from typing import Any

from django.db.models import Model, QuerySet

from calculation.messages import Message, message
from reviews.core import audit
from reviews.core.models import AuditEntry, User


def chain_faults() -> Iterator[Message]:
    previous = ""
    for entry in AuditEntry.objects.iterator():
        if entry.previous_hash != previous:
            yield message(
                "Entry %(number)s does not follow from the one before it: an entry was removed or rewritten.",
                number=entry.pk,
            )
        if entry.calculate_hash() != entry.hash:
            yield message("Entry %(number)s was changed after it was written.", number=entry.pk)
        previous = entry.hash


def is_logged(thing: Model, action: str, by: User | None = None, **details: object) -> bool:
    """Whether the log has that step with these details and, if one is given, by that person."""
    entries = audit.entries_about(thing).filter(action=action)
    return any(details.items() <= each.details.items() and by in {None, each.actor} for each in entries)


def vanished(action: str, things: QuerySet[Any]) -> Iterator[AuditEntry]:
    """The entries of that step whose subject is not among these things."""
    present = {audit.subject_of(each) for each in things.only("pk")}
    return (entry for entry in AuditEntry.objects.filter(action=action) if entry.subject not in present)
