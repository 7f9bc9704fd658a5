"""Undoing an import by another. What later imports added stays; what they corrected stops the revert."""

from datetime import date

import numpy as np

from calculation.messages import Refusal, message
from reviews.core.access import require_role
from reviews.core.locks import exclusive
from reviews.core.models import User
from reviews.core.roles import Role
from reviews.market.blocks import Grid, aligned, stored_grid
from reviews.market.importing.disclosures import follow_disclosures
from reviews.market.importing.draft import Draft, Edit
from reviews.market.importing.inspection import DELIVERY, inspect
from reviews.market.importing.prices import differing, note_changes, put_months
from reviews.market.importing.reporting import describe
from reviews.market.importing.storing import store
from reviews.market.importing.tables import (
    EARLY_PRICES,
    LISTINGS,
    PRICE_MONTHS,
    WARNINGS,
    FactTable,
    Key,
    readable_tables,
)
from reviews.market.models import Import, Values


def revert(by: User | None, delivery: Import, reason: str) -> Import:
    if by:
        require_role(by, Role.STAFF)
    if not reason.strip():
        raise Refusal("Give a reason for the revert.")
    with exclusive():
        draft = draw_up_revert(delivery)
        undoing = Import(kind=Import.Kind.REVERT, created_by=by, reverts=delivery, reason=reason)
        return store(draft, undoing, describe(draft), message("Reverted import %(number)s.", number=delivery.pk))


def draw_up_revert(delivery: Import) -> Draft:
    if Import.objects.filter(reverts=delivery).exists():
        raise Refusal("Import %(number)s has already been reverted.", number=delivery.pk)
    draft = Draft()
    for table in (*readable_tables().values(), LISTINGS, EARLY_PRICES):
        _undo_rows(draft, table, delivery)
    follow_disclosures(draft)
    for (month,), edit in sorted(_edits_by(delivery, PRICE_MONTHS).items()):
        _undo_prices(draft, month, edit)
    if not draft.changed_tables:
        raise Refusal("Later imports have already undone all that import %(number)s did.", number=delivery.pk)
    _undo_warnings(draft, delivery)
    return inspect(draft)


def _edits_by(delivery: Import, table: FactTable) -> dict[Key, Edit]:
    before = {table.key_of(row): row for row in table.model.objects.filter(retired_by=delivery).stated()}
    after = {table.key_of(row): row for row in table.model.objects.filter(imported_by=delivery).stated()}
    return {key: Edit(before.get(key), after.get(key)) for key in before | after}


def _undo_rows(draft: Draft, table: FactTable, delivery: Import) -> None:
    edits = _edits_by(delivery, table)
    if not edits:
        return
    # A row that a later correction moved to another key is still the same fact.
    elsewhere = {row.get("ref") for key, row in draft.stored(table).items() if key not in edits}
    for key, edit in edits.items():
        standing = draft.stored(table).get(key)
        if standing not in edit or (table.ref and any(row["ref"] in elsewhere for row in edit.rows)):
            raise _overtaken(table, table.name_of(edit.rows[0]))
        if standing == edit.after:
            _restore(draft, table, edit)


def _restore(draft: Draft, table: FactTable, edit: Edit) -> None:
    if edit.before:
        draft.put(table, edit.before)
    elif edit.after:
        draft.remove(table, edit.after)


def _undo_prices(draft: Draft, month: date, edit: Edit) -> None:
    before, after, standing = aligned(_grid(edit.before), _grid(edit.after), draft.grid(month))
    restored = []
    for name, matrix in standing.matrices:
        touched = differing(before[name], after[name])
        for row, column in np.argwhere(touched & differing(matrix, after[name]) & differing(matrix, before[name]))[:1]:
            raise _overtaken(PRICE_MONTHS, f"{standing.days[row]} {standing.codes[column]}")
        restored.append((name, np.where(touched, before[name], matrix)))
    undone = standing.with_matrices(restored)
    is_changed, _ = note_changes(draft, standing, undone)
    put_months(draft, [(month, undone)] if is_changed else [])


def _undo_warnings(draft: Draft, delivery: Import) -> None:
    for key, edit in _edits_by(delivery, WARNINGS).items():
        if edit.rows[0]["scope"] == DELIVERY and draft.stored(WARNINGS).get(key) == edit.after:
            _restore(draft, WARNINGS, edit)


def _grid(month: Values | None) -> Grid:
    return stored_grid(month["block_id"]) if month else Grid()


def _overtaken(table: FactTable, row: str) -> Refusal:
    return Refusal(
        "A later import changed “%(row)s” under “%(table)s” again. Revert that import first.",
        row=row,
        table=table.label,
    )
