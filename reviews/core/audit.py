"""Writing to the append-only audit log."""

from django.db import models

from calculation.messages import Message
from reviews.core import clock
from reviews.core.encoding import to_json
from reviews.core.locks import exclusive
from reviews.core.models import AuditEntry, User


def subject_of(thing: models.Model) -> str:
    return f"{thing._meta.model_name}:{thing.pk}"


def record(actor: User | None, action: str, thing: models.Model, summary: Message, **details: object) -> AuditEntry:
    """Log a step such as `proposal.approved`. Without an actor, the desk itself took it."""
    with exclusive():
        entry = AuditEntry(
            at=clock.now(),
            actor=actor,
            action=action,
            subject=subject_of(thing),
            summary=to_json(summary),
            details=to_json(details),
            previous_hash=AuditEntry.objects.values_list("hash", flat=True).last() or "",
        )
        entry.hash = entry.calculate_hash()
        entry.save()
    return entry


def entries_about(thing: models.Model) -> models.QuerySet[AuditEntry]:
    return AuditEntry.objects.filter(subject=subject_of(thing)).select_related("actor")
