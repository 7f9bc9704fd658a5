"""Log entries as a spreadsheet."""

import json
from collections.abc import Iterable

from django.utils.translation import gettext as _

from reviews.core.clock import TOKYO
from reviews.core.models import AuditEntry
from reviews.core.wording import say
from reviews.exports.sheets import Sheet, Value

COLUMNS = ("entry", "at", "person", "action", "subject", "summary", "details", "previous_hash", "hash")


def log_sheet(entries: Iterable[AuditEntry]) -> Sheet:
    """Its sentences are in the active language."""
    return Sheet(_("Audit log"), COLUMNS, [_row(entry) for entry in entries])


def _row(entry: AuditEntry) -> list[Value]:
    return [
        entry.pk,
        entry.at.astimezone(TOKYO).isoformat(timespec="microseconds"),
        entry.actor.username if entry.actor else None,
        entry.action,
        entry.subject,
        say(entry.message),
        json.dumps(entry.details, ensure_ascii=False, sort_keys=True) if entry.details else None,
        entry.previous_hash,
        entry.hash,
    ]
