"""Keeping the dividends and share counts in step with the stored stream of disclosures."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from reviews.market.importing.draft import Draft
from reviews.market.importing.tables import DIVIDEND_NOTICES, DIVIDENDS, SHARES, STATEMENTS, FactTable, Key
from reviews.market.models import Values
from reviews.market.reading.disclosures import DECIDED, counts_from, dividends_from

Cells = set[tuple[str, Any]]

_DETAILS = frozenset({"ex_date", "announced_on", "fixed_on"})


def follow_disclosures(draft: Draft) -> None:
    """Work out again every stock whose disclosures the draft changes.

    1. Fold the stock's disclosures as they are stored, and as the draft leaves them.
    2. Where the two results differ, put the new cells in place of the old ones.
    3. Leave what other files gave the same row, and remove a row that has no figure left.
    """
    codes = set(draft.codes_in(DIVIDEND_NOTICES, STATEMENTS))
    if not codes:
        return
    old_notices, old_statements, notices, statements = (
        [row for row in rows if row["code"] in codes]
        for rows in (
            draft.stored(DIVIDEND_NOTICES).values(),
            draft.stored(STATEMENTS).values(),
            draft.rows(DIVIDEND_NOTICES),
            draft.rows(STATEMENTS),
        )
    )
    dividends = _keyed(DIVIDENDS, dividends_from(notices, statements))
    earlier = _keyed(DIVIDENDS, dividends_from(old_notices, old_statements))
    _restate(draft, DIVIDENDS, earlier, dividends, _withdrawn_amounts(draft, dividends))
    _restate(draft, SHARES, _keyed(SHARES, counts_from(old_statements)), _keyed(SHARES, counts_from(statements)), {})


def _keyed(table: FactTable, rows: Iterable[Values]) -> dict[Key, Values]:
    return {table.key_of(row): row for row in rows}


def _withdrawn_amounts(draft: Draft, dividends: dict[Key, Values]) -> dict[Key, Cells]:
    """The amounts in new notices that no longer stand. They may be on file without the notice that brought them."""
    withdrawn: dict[Key, Cells] = defaultdict(set)
    for _, notice in draft.edits_to(DIVIDEND_NOTICES):
        if notice and notice.keys() >= {"record_date", "rate"}:
            key = DIVIDENDS.key_of(notice | {"share_class": "common"})
            if not dividends.get(key, {}).keys() & {"estimate", "actual"}:
                names = ("estimate", "actual") if notice.get("stage") == DECIDED else ("estimate",)
                withdrawn[key] |= {(name, notice["rate"]) for name in names}
    return withdrawn


def _restate(
    draft: Draft, table: FactTable, before: dict[Key, Values], after: dict[Key, Values], withdrawn: dict[Key, Cells]
) -> None:
    for key in before | after | withdrawn:
        old, new, stored = before.get(key, {}), after.get(key, {}), draft.stored(table).get(key, {})
        edit = draft.edits[table].get(key)
        if old == new and not edit and key not in withdrawn:
            continue
        current = (edit.after or {}) if edit else stored
        outdated = old.items() | withdrawn.get(key, set())
        others = {name: value for name, value in current.items() if name in table.key or (name, value) not in outdated}
        # A cell that another file of the same import states outranks the stream.
        row = new | others | dict(new.items() - old.items()) | dict(current.items() - stored.items())
        if row.keys() - _DETAILS - set(table.key):
            draft.put(table, row)
        elif stored and row != stored:
            draft.remove(table, stored)
