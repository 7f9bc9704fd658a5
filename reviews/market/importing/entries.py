"""Facts entered, corrected and cancelled by hand. Each step is a small import of its own."""

from collections.abc import Callable, Collection

from calculation.messages import Message, Refusal, message
from reviews.core.access import require_role
from reviews.core.locks import exclusive
from reviews.core.models import User
from reviews.core.roles import Role
from reviews.market.absences import standing_absences
from reviews.market.importing.draft import Draft
from reviews.market.importing.inspection import inspect
from reviews.market.importing.merging import as_stored, check_row, refs_in_use, with_ref
from reviews.market.importing.reporting import describe
from reviews.market.importing.storing import store
from reviews.market.importing.tables import CLASSIFICATIONS, FactTable
from reviews.market.models import Fact, Import, Values


def enter(by: User, table: FactTable, values: Values, reason: str = "") -> Import:
    row = as_stored(values)
    summary = message("Entered “%(row)s” under “%(table)s”.", row=table.name_of(row), table=table.label)
    return record(by, lambda draft: _add(draft, table, row), summary, reason)


def correct(by: User, table: FactTable, fact: Fact, values: Values, reason: str) -> Import:
    """Replace the whole row, so an empty cell is cleared. It keeps its ref, even if its date or code changes."""
    old = fact.values
    row = as_stored(values) | ({"ref": old["ref"]} if table.ref else {})

    def replace(draft: Draft) -> None:
        _withdraw(draft, table, fact)
        _add(draft, table, row)

    summary = message("Corrected “%(row)s” under “%(table)s”.", row=table.name_of(old), table=table.label)
    return record(by, replace, summary, reason)


def cancel(by: User, table: FactTable, fact: Fact, reason: str) -> Import:
    summary = message("Cancelled “%(row)s” under “%(table)s”.", row=table.name_of(fact.values), table=table.label)
    return record(by, lambda draft: _withdraw(draft, table, fact), summary, reason)


def confirm_absences(by: User | None, keys: Collection[str]) -> Import:
    """Record these stocks as delisted, or as out of TOPIX, from the date of the list that lacks them."""

    def classify(draft: Draft) -> None:
        rows: dict[tuple[object, ...], Values] = {}
        for absence in standing_absences():
            if absence.key in keys:
                key = CLASSIFICATIONS.key_of(absence.confirmation)
                rows[key] = rows.get(key, draft.stored(CLASSIFICATIONS).get(key, {})) | absence.confirmation
        refs = refs_in_use(draft, CLASSIFICATIONS)
        for row in rows.values():
            draft.put(CLASSIFICATIONS, with_ref(CLASSIFICATIONS, row, refs))

    return record(by, classify, message("Confirmed what stocks' absence from a complete list means."), "")


def _add(draft: Draft, table: FactTable, row: Values) -> None:
    key = table.key_of(row)
    if key in draft.stored(table) and key not in draft.edits[table]:
        raise Refusal("“%(row)s” is already on file. Correct that entry instead.", row=table.name_of(row))
    if not table.worth_keeping(row):
        raise Refusal("The desk already knows “%(row)s” without an entry.", row=table.name_of(row))
    draft.faults.extend(fault for _, fault in check_row(table, row))
    draft.put(table, with_ref(table, row, refs_in_use(draft, table)))


def _withdraw(draft: Draft, table: FactTable, fact: Fact) -> None:
    if not table.model.objects.known_at().filter(pk=fact.pk).exists():
        raise Refusal("This entry was corrected or cancelled while you had it open. Open it again from the list.")
    draft.remove(table, fact.values)


def record(by: User | None, edit: Callable[[Draft], None], summary: Message, reason: str) -> Import:
    """Store what `edit` does to a draft as one entry, through the same rules and checks as a file."""
    if by:
        require_role(by, Role.STAFF)
    with exclusive():
        draft = Draft()
        edit(draft)
        inspect(draft)
        if not draft.changed_tables:
            raise Refusal("That changes nothing, so nothing was recorded.")
        return store(draft, Import(kind=Import.Kind.ENTRY, created_by=by, reason=reason), describe(draft), summary)
