"""One sheet, from its header to its tables."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from calculation.messages import Refusal, message
from reviews.market.reading.body import Body
from reviews.market.reading.cells.text import shown
from reviews.market.reading.files.sheets import Batch, Sheet
from reviews.market.reading.inquiry import Inquiry
from reviews.market.reading.layouts.layout import Part, part_of
from reviews.market.reading.notation import Habits
from reviews.market.reading.prices.table import read_prices
from reviews.market.reading.recognition import Match
from reviews.market.reading.results import Table
from reviews.market.reading.row_checks import checked_rows
from reviews.market.reading.rows import read_rows
from reviews.market.reading.schema import Kind
from reviews.market.reading.supplying import redated, supplied_values


def read_tables(
    sheet: Sheet, match: Match, batches: Iterator[Batch], inquiry: Inquiry, ticker: str = ""
) -> list[Table]:
    layout, above = match.layout, sheet.head[: match.header.row]
    _check_headings(match, inquiry)
    supplied = supplied_values(match, [] if ticker else above, inquiry, ticker)
    body = Body(match, Habits(match, inquiry, sheet.has_semicolons), inquiry)
    body.habits.learn_units(above)
    table = Table(layout.kind, inquiry.file, layout.label)
    if layout.kind == Kind.PRICES:
        table.prices, splits = read_prices(body.read(batches), body, supplied)
        parts = [Part(Kind.PROPOSED_SPLITS, splits)]
    else:
        rows = read_rows(body.read(batches), body, supplied)
        inquiry.settle()
        if layout.is_dated_list and "date" in match.positions:
            rows = redated(rows, inquiry)
        parts = layout.convert(rows, inquiry) if layout.convert and rows else [part_of(layout.kind, rows)]
    tables = [table] + [
        replace(
            table,
            kind=part.kind,
            prices=None,
            rows=checked_rows(part.kind, part.rows, inquiry),
            snapshot=part.snapshot,
            is_derived=part.is_derived,
        )
        for part in parts
    ]
    inquiry.settle()
    if not any(map(len, tables)):
        inquiry.warn(message("The table has a header but no rows to load."))
    return [replace(each, assumptions=list(inquiry.assumptions)) for each in tables if len(each)]


def _check_headings(match: Match, inquiry: Inquiry) -> None:
    counts = Counter(match.header.words)
    for position in match.positions.values():
        if counts[match.header.words[position]] > 1:
            raise Refusal("Two columns are headed “%(name)s”.", name=shown(match.header.cells[position]))
    if unread := match.unread:
        names = ", ".join(map(shown, unread[:12])) + (", …" if len(unread) > 12 else "")
        note = message("These columns are not read: %(names)s.", names=names)
        # In one of our own tables, an unknown heading may be a misspelt one.
        (inquiry.warn if match.layout.is_own else inquiry.assume)(note)
