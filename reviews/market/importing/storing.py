"""Storing a draft: the one place where facts are written."""

from datetime import date

from calculation.messages import Message
from reviews.core import audit
from reviews.core.encoding import digest, to_json
from reviews.core.locks import exclusive
from reviews.market.importing.draft import Draft
from reviews.market.importing.inspection import enforce_rules
from reviews.market.importing.tables import CLASSIFICATIONS, FactTable
from reviews.market.known import latest_import_id
from reviews.market.models import Import, Security
from reviews.market.report import Report
from reviews.market.signals import facts_changed

_BATCH = 500


def store(draft: Draft, delivery: Import, report: Report, summary: Message) -> Import:
    """Save `delivery` with the draft's facts, log it, and tell the other apps, all in one transaction."""
    with exclusive():
        if draft.base != latest_import_id():
            raise RuntimeError("A draft must be drawn up again, under the lock, once another import has overtaken it.")
        enforce_rules(draft)
        delivery.versions = _versions_after(draft)
        delivery.stored_summary, delivery.stored_report = to_json(summary), to_json(report)
        delivery.save()
        draft.spool.store()
        for table in list(draft.edits):
            _write(draft, table, delivery)
        _rename_securities(draft)
        details = {"digest": delivery.digest, "reason": delivery.reason}
        audit.record(delivery.created_by, f"import.{delivery.kind}", delivery, summary, **details)
        facts_changed.send(Import, delivery=delivery)
    return delivery


def _versions_after(draft: Draft) -> dict[str, str]:
    versions: dict[str, str] = Import.objects.filter(pk=draft.base).values_list("versions", flat=True).first() or {}
    for table in draft.changed_tables:
        name = table.model._meta.label_lower
        versions[name] = digest([versions.get(name), draft.digest_of(table)])
    return versions


def _write(draft: Draft, table: FactTable, delivery: Import) -> None:
    edits, facts = draft.edits[table], table.model.objects
    if any(edit.before for edit in edits.values()):
        retired = [row[0] for row in facts.known_at().values_list("pk", *table.key) if row[1:] in edits]
        for start in range(0, len(retired), _BATCH):
            facts.filter(pk__in=retired[start : start + _BATCH]).update(retired_by=delivery)
    added = (table.model(imported_by_id=delivery.pk, **edit.after) for _, edit in sorted(edits.items()) if edit.after)
    facts.bulk_create(added, batch_size=_BATCH)


def _rename_securities(draft: Draft) -> None:
    codes = {row["code"] for edit in draft.edits_to(CLASSIFICATIONS) for row in edit.rows}
    latest = {code: draft.facts.profile(code, date.max) for code in sorted(codes)}
    Security.objects.bulk_create(
        (Security(code, profile.name, profile.name_ja) for code, profile in latest.items() if profile),
        update_conflicts=True,
        update_fields=["name", "name_ja"],
        unique_fields=["code"],
        batch_size=_BATCH,
    )
    Security.objects.filter(code__in=[code for code, profile in latest.items() if profile is None]).delete()
