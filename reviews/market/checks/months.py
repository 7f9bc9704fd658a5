"""The checks that read prices. They go through the months together, so that each is decoded once."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from datetime import date, timedelta
from functools import lru_cache, partial

from reviews.market.blocks import Grid
from reviews.market.checks.moves import price_moves
from reviews.market.checks.valuations import Record, against_prices, valued_on
from reviews.market.importing.draft import Draft
from reviews.market.importing.registry import scope_named, scoped_check
from reviews.market.importing.tables import ACTIONS, DIVIDENDS, PRICE_MONTHS, SHARES
from reviews.market.known import as_records
from reviews.market.suspicions import Suspicion

_MOVES, _VALUATIONS = scope_named("moves"), scope_named("valuations")
_MONTH = timedelta(days=31)


@scoped_check
def monthly_checks(draft: Draft) -> Iterator[tuple[str, list[Suspicion]]]:
    grid_of = lru_cache(maxsize=2)(partial(draft.grid, names=("close", "quote")))
    stored = list(draft.months)
    priced = {row["month"] for edit in draft.edits_to(PRICE_MONTHS) for row in edit.rows}
    moved, valued = _months_of_moves(draft, stored, priced), _records_to_value(draft, stored, priced)
    for month in sorted(moved | valued.keys()):
        if month in moved:
            earlier = max((other for other in stored if other < month), default=None)
            previous = grid_of(earlier) if earlier else Grid()
            yield f"{_MOVES} {month:%Y-%m}", price_moves(draft.facts, previous, grid_of(month))
        if month in valued:
            found = against_prices(draft.facts, valued[month], grid_of(month)) if valued[month] else ()
            yield f"{_VALUATIONS} {month:%Y-%m}", list(found)


def _months_of_moves(draft: Draft, stored: list[date], priced: set[date]) -> set[date]:
    """Those whose prices or actions changed, and the month after each, which starts from them."""
    changed = priced | {row["date"].replace(day=1) for edit in draft.edits_to(ACTIONS) for row in edit.rows}
    return changed | {next((later for later in stored if later > month), month) for month in changed}


def _records_to_value(draft: Draft, stored: list[date], priced: set[date]) -> dict[date, list[Record]]:
    """The months to look at again, each with all the records that are valued in it.

    A record is valued in the last stored month that began by its day, or else in the first. So a month with new
    prices can take records over from both of its neighbours.
    """
    if not stored:
        return {month: [] for month in priced}

    def month_of(day: date) -> date:
        return stored[max(bisect_right(stored, day) - 1, 0)]

    wanted = priced | {month_of(day) for day in _days_affected(draft)}
    wanted |= {month_of(month - timedelta(days=1)) for month in priced}
    if not wanted:
        return {}
    if min(wanted) <= stored[0]:
        wanted |= {next((later for later in stored if later not in priced), stored[0])}
    since = date.min if min(wanted) <= stored[0] else min(wanted) - _MONTH
    records: list[Record] = [row for row in draft.facts.shares if row.date >= since and row.shares]
    records += [row for row in draft.facts.actions if row.date >= since]
    records += [row for row in draft.facts.dividends if row.record_date >= since]
    by_month = defaultdict(list)
    for record in records:
        by_month[month_of(valued_on(record))].append(record)
    return {month: by_month[month] for month in wanted}


def _days_affected(draft: Draft) -> Iterator[date]:
    """The days of the edited records, and of those that are valued through an edited count or split."""
    for table in (SHARES, DIVIDENDS, ACTIONS):
        rows = [row for edit in draft.edits_to(table) for row in edit.rows]
        yield from map(valued_on, as_records(table.model, rows))
    for code in draft.codes_in(SHARES):
        totals = (row for row in draft.facts.dividends_of(code) if row.total and not (row.estimate or row.actual))
        yield from map(valued_on, totals)
    for code in draft.codes_in(ACTIONS):
        facts = draft.facts
        records: list[Record] = [*facts.shares_of(code), *facts.dividends_of(code), *facts.actions_of(code)]
        yield from map(valued_on, records)
