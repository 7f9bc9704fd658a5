"""Storing and reading the published decisions."""

from collections.abc import Collection
from dataclasses import asdict

from calculation.holdings import Change, ChangeKind, Reason, SpinOffTerms
from calculation.index import Index
from calculation.rulings import Ruling
from reviews.core import clock
from reviews.core.encoding import from_json, to_json
from reviews.indices.models import DecidedChange, Decision


def record_decision(index: Index, ruling: Ruling) -> Decision:
    decision = Decision.objects.create(
        index=index.slug, matter=ruling.matter, voids_from=ruling.voids_from, published_at=clock.now()
    )
    DecidedChange.objects.bulk_create(_row(decision, change) for change in ruling.changes)
    return decision


def load_rulings(index: Index, decision_ids: Collection[int] | None = None) -> list[Ruling]:
    """The index's decisions in the order of publication; by default, all of them."""
    decisions = Decision.objects.filter(index=index.slug).prefetch_related("changes")
    if decision_ids is not None:
        decisions = decisions.filter(pk__in=decision_ids)
    return [Ruling(each.matter, tuple(map(_change, each.changes.all())), each.voids_from) for each in decisions]


def _row(decision: Decision, change: Change) -> DecidedChange:
    holding = asdict(change.holding) if change.holding else {"code": change.code}
    stated = {name: value for name, value in holding.items() if value is not None}
    if change.spin_off:
        stated["spin_off"] = to_json(change.spin_off)
    return DecidedChange(
        decision=decision, date=change.date, change=change.kind, reason=to_json(change.reason), **stated
    )


def _change(row: DecidedChange) -> Change:
    kind = ChangeKind(row.change)
    holding = None if kind == ChangeKind.DELETE else row.holding
    terms = from_json(row.spin_off, SpinOffTerms) if row.spin_off else None
    return Change(row.date, row.code, kind, from_json(row.reason, Reason), holding, spin_off=terms)
