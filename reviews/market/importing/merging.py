"""Merging rows that were read into the stored ones.

A row is identified by its table's key. A cell that it fills replaces the stored cell; an empty one leaves it.
"""

from collections import defaultdict
from collections.abc import Iterable
from enum import Enum
from itertools import chain, count

from calculation.messages import Message, message
from reviews.market.importing.draft import Draft
from reviews.market.importing.tables import LISTINGS, FactTable, Key, readable_tables
from reviews.market.models import Import, Values
from reviews.market.models.fact import stated
from reviews.market.reading import SCHEMAS, Finding, Snapshot, Table, row_faults
from reviews.market.suspicions import Doubt, Suspicion

Place = tuple[str, int]


def merge_tables(draft: Draft, read: list[Table]) -> None:
    """What one file's disclosures come to is passed over, since it is worked out from all of them."""
    tables = readable_tables()
    by_stock = {kind for kind, table in tables.items() if table.is_read_by_stock}
    codes = {row.values["code"] for found in read if found.kind in by_stock for row in found.rows}
    for kind, table in tables.items():
        if table.is_read_by_stock and codes:
            draft.stored(table, codes)
        if of_kind := [found for found in read if found.kind == kind and not found.is_derived]:
            merge_rows(draft, table, of_kind)


def merge_rows(draft: Draft, table: FactTable, read: list[Table]) -> None:
    incoming, places = _combined(table, read)
    stored, overruled, refs = draft.stored(table), _overruled_by_hand(draft, table), refs_in_use(draft, table)
    for key, row in incoming.items():
        merged = stored.get(key, {}) | row
        if not table.worth_keeping(row):
            draft.unchanged[table] += 1
        elif merged != stored.get(key) and any(old | row == old for old in overruled.get(key, ())):
            draft.unchanged[table] += 1
            draft.suspicions.append(_kept_correction(table, row, places[key]))
        else:
            draft.put(table, with_ref(table, merged, refs))
    _retire_omitted(draft, table, incoming)


def note_listings(draft: Draft, read: Iterable[Table]) -> None:
    """Keep the codes of each complete list, against which absences are found. Lists of one date are parts of one."""
    listed: dict[Snapshot, set[str]] = defaultdict(set)
    for table in read:
        if table.snapshot:
            listed[table.snapshot].update(row.values["code"] for row in table.rows)
    for snapshot, codes in listed.items():
        codes.update(draft.stored(LISTINGS).get((snapshot.scope, snapshot.date), {}).get("codes", ()))
        draft.put(LISTINGS, {"scope": snapshot.scope, "date": snapshot.date, "codes": sorted(codes)})


def as_stored(values: Values) -> Values:
    return stated((name, value.value if isinstance(value, Enum) else value) for name, value in values.items())


def check_row(table: FactTable, row: Values) -> Iterable[tuple[str, Message]]:
    """What contradicts itself in a row, by column."""
    return row_faults(table.kind, dict.fromkeys(SCHEMAS[table.kind].names) | row) if table.kind else ()


def refs_in_use(draft: Draft, table: FactTable) -> set[str]:
    return {row["ref"] for row in draft.stored(table).values()} if table.ref else set()


def with_ref(table: FactTable, row: Values, refs: set[str]) -> Values:
    """A ref spells out the row's first key. It is numbered if a row that was since moved to another key has it."""
    if not table.ref or "ref" in row:
        return row
    plain = table.ref.format(**row)
    ref = next(each for each in chain([plain], (f"{plain}-{number}" for number in count(2))) if each not in refs)
    refs.add(ref)
    return row | {"ref": ref}


def _combined(table: FactTable, read: list[Table]) -> tuple[dict[Key, Values], dict[Key, Place]]:
    """The readers let two files share a key only where they agree, names aside."""
    rows: dict[Key, Values] = {}
    places = {}
    for each in sorted(read, key=lambda each: each.file):
        for number, values in each.rows:
            row = as_stored(values)
            key = table.key_of(row)
            rows[key], places[key] = row | rows.get(key, {}), (each.file, number)
    return rows, places


def _overruled_by_hand(draft: Draft, table: FactTable) -> dict[Key, list[Values]]:
    """The rows that staff corrected or cancelled. A feed that still carries one must not undo their work."""
    rows = table.model.objects.filter(
        retired_by__lte=draft.base, retired_by__kind=Import.Kind.ENTRY, retired_by__reverted_by=None
    )
    overruled = defaultdict(list)
    for row in rows.stated():
        overruled[table.key_of(row)].append(row)
    return overruled


def _kept_correction(table: FactTable, row: Values, place: Place) -> Suspicion:
    text = message("Staff have corrected or cancelled “%(row)s” by hand, so it was left out.", row=table.name_of(row))
    return Suspicion(Doubt.FILE, Finding(text, *place).located, row.get("code"))


def _retire_omitted(draft: Draft, table: FactTable, incoming: dict[Key, Values]) -> None:
    if not table.whole:
        return
    restated = {tuple(map(row.get, table.whole)) for row in incoming.values()}
    for key, row in draft.stored(table).items():
        if key not in incoming and tuple(map(row.get, table.whole)) in restated:
            draft.remove(table, row)
