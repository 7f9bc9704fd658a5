"""Describing a draft."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from decimal import Decimal
from itertools import islice

from calculation.messages import Message
from reviews.core.encoding import from_json
from reviews.market.importing.draft import Draft, Edit
from reviews.market.importing.tables import EARLY_PRICES, LISTINGS, PRICE_MONTHS, WARNINGS, FactTable, readable_tables
from reviews.market.reading import SCHEMAS
from reviews.market.report import Difference, Report, Tally, WarningGroup
from reviews.market.suspicions import Doubt

_EXAMPLES = 20


def describe(draft: Draft) -> Report:
    reported = (*readable_tables().values(), LISTINGS, EARLY_PRICES)
    tables = [table for table in reported if draft.edits_to(table) or draft.unchanged[table]]
    tallies = [_tally(draft, table) for table in tables]
    if draft.prices.counts:
        tallies.append(Tally(PRICE_MONTHS.label, **draft.prices.counts))
    differences = [each for table in tables for each in islice(_differences(draft, table), _EXAMPLES)]
    return Report(
        tallies=tuple(tallies),
        differences=(*differences, *draft.prices.differences),
        warnings=tuple(_new_warnings(draft)),
        settled=sum(edit.after is None for edit in draft.edits_to(WARNINGS)),
    )


def _corrections(draft: Draft, table: FactTable) -> list[Edit]:
    """The edits, with a row that moved to another key shown as one correction."""
    edits = draft.edits_to(table)
    if not table.ref:
        return edits
    before = {edit.before["ref"]: edit.before for edit in edits if edit.before}
    after = {edit.after["ref"]: edit.after for edit in edits if edit.after}
    return [Edit(before.get(ref), after.get(ref)) for ref in before | after]


def _tally(draft: Draft, table: FactTable) -> Tally:
    edits = _corrections(draft, table)
    counts = Counter("new" if not before else "changed" if after else "removed" for before, after in edits)
    return Tally(table.label, unchanged=draft.unchanged[table], **counts)


def _differences(draft: Draft, table: FactTable) -> Iterator[Difference]:
    for before, after in _corrections(draft, table):
        if before and not after:
            yield Difference(table.label, table.name_of(before))
        elif before and after and table.kind:
            for column in SCHEMAS[table.kind].columns:
                if (old := before.get(column.name)) != (new := after.get(column.name)):
                    yield Difference(table.label, table.name_of(before), column.label, as_written(old), as_written(new))


def as_written(value: object) -> str:
    """As the desk's own files write it."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if value is None else f"{value:f}" if isinstance(value, Decimal) else str(value)


def _new_warnings(draft: Draft) -> Iterator[WarningGroup]:
    texts = defaultdict(list)
    for before, after in draft.edits_to(WARNINGS):
        if after and not before:
            texts[after["doubt"]].append(after["text"])
    for doubt in Doubt:
        if found := texts[doubt]:
            yield WarningGroup(doubt.heading, len(found), tuple(from_json(each, Message) for each in found[:_EXAMPLES]))
