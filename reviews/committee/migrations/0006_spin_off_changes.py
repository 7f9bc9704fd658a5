"""Release 1.0 stated a spin-off in a table alone. Record that table's entry and exit in its decision."""

import json
import zlib
from datetime import date
from decimal import Decimal
from typing import Any

from django.apps.registry import Apps
from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor

from calculation.calendar import Calendar

_ENTERS = "Spun off from %(code)s, and held until it lists."
_LEAVES = "Spun off from %(code)s, and leaves once listed."
_CLAUSES = {"nikkei225": "4(2)", "bank-top10": "4(5)"}


def record_entries_and_exits(apps: Apps, _editor: BaseDatabaseSchemaEditor) -> None:
    closures = apps.get_model("market", "Closure").objects.filter(retired_by=None, kind="closure")
    calendar = Calendar(frozenset(closures.values_list("date", flat=True)))
    published: Any = apps.get_model("committee", "Proposal").objects.exclude(decision=None)
    for proposal in published.filter(index__in=_CLAUSES, key__startswith="spin-off:").order_by("decision"):
        outcome = json.loads(zlib.decompress(proposal.revision.packed_outcome))
        rows = [row for table in outcome["tables"] if table["key"] == "notice" for row in table["rows"]]
        if rows and rows[0].get("factor") and not outcome["changes"]:
            _record(proposal, rows[0], calendar)


def _record(proposal: Any, row: dict[str, str], calendar: Calendar) -> None:
    steps = (
        ("add", date.fromisoformat(row["first"]), Decimal(row["factor"]), _ENTERS),
        ("delete", calendar.next(date.fromisoformat(row["last"])), None, _LEAVES),
    )
    for change, day, factor, text in steps:
        explanation = {"text": text, "values": {"code": row["parent"]}}
        proposal.decision.changes.create(
            date=day,
            code=row["code"],
            change=change,
            factor=factor,
            reason={"key": "spin_off", "explanation": explanation, "clause": _CLAUSES[proposal.index]},
            spin_off={"parent": row["parent"], "price": row["price"]},
        )


class Migration(migrations.Migration):
    dependencies = [
        ("committee", "0005_withdrawal_and_carry_over"),
        ("indices", "0004_spin_off_terms"),
        ("market", "0001_initial"),
    ]

    operations = [migrations.RunPython(record_entries_and_exits)]
