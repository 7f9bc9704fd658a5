"""The facts that a notice makes public ahead of their own day, because its changes cannot be read without them.

Each counts as it stood on file when the notice went out, so a later correction of it discloses nothing.
"""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime
from typing import Any

from calculation.facts import Facts
from calculation.holdings import Change
from calculation.records import Action, ActionKind, Classification
from reviews.market import models
from reviews.market.known import as_records


def with_disclosures(public: Facts, on_file: Facts, coming: Sequence[tuple[Change, datetime]]) -> Facts:
    """The public facts, and what the notices of the `coming` changes disclosed, each given with its notice's moment."""
    names: dict[str, Classification] = {}
    actions: dict[str, Action] = {}
    public_refs = {action.ref for action in public.actions}
    for change, noticed_at in coming:
        if not any(public.names(change.code, date.max)):
            names |= _first_name(change.code, noticed_at)
        for action in _actions_behind(change, on_file):
            if action.ref not in public_refs:
                actions |= {
                    noticed.ref: noticed
                    for noticed in _on_file_at(noticed_at, models.Action, ref=action.ref, announced_on=None)
                    if noticed.date <= change.date
                }
    if not (names or actions):
        return public
    return replace(
        public,
        classifications=(*public.classifications, *names.values()),
        actions=(*public.actions, *actions.values()),
    )


def _first_name(code: str, noticed_at: datetime) -> dict[str, Classification]:
    """The name of a company that is still to list, in a row that says nothing else and is never in force."""
    rows = sorted(_on_file_at(noticed_at, models.Classification, code=code), key=lambda row: row.date)
    named = next((row for row in rows if row.name or row.name_ja), None)
    return {code: Classification(date.max, code, named.name, named.name_ja)} if named else {}


def _actions_behind(change: Change, on_file: Facts) -> list[Action]:
    """A factor is stated after the stock's splits, and a new company is priced from the action that creates it."""
    if change.holding is None:
        return []
    splits = [action for action in on_file.actions_of(change.code) if action.action == ActionKind.SPLIT]
    return [*splits, *on_file.origins_of(change.code)]


def _on_file_at(moment: datetime, model: type[models.Fact], **cells: object) -> tuple[Any, ...]:
    rows = model.objects.filter(imported_by__created_at__lte=moment, **cells)
    return as_records(model, rows.exclude(retired_by__created_at__lte=moment).stated())
