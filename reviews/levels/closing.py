"""The daily close.

Every run calculates the whole series again from the opening, on the data as it now stands, and publishes only the
days that are not yet out. So it is safe to run twice, and a late correction enters on the next close by itself.
"""

from datetime import date

from calculation.index import Index
from calculation.levels.calculator import Close
from calculation.levels.holds import Series, official_series
from calculation.levels.positions import at_open, stakes_of
from calculation.levels.sheet import sheet
from calculation.messages import message
from calculation.registry import INDICES
from calculation.situation import Situation
from reviews.core import audit, clock
from reviews.core.encoding import to_json
from reviews.core.locks import exclusive
from reviews.indices.situations import current_pin
from reviews.levels import corrections, holds, live, published
from reviews.levels.ledger import Ledger
from reviews.levels.models import BasePrice, DailyClose, Figures, LedgerEntry, Outlook
from reviews.levels.official import (
    last_due,
    level_situation,
    overdue_corrections,
    scrutiny_for_publishing,
    unstarted_series,
)
from reviews.levels.records import stored_records
from reviews.levels.signals import closes_published


def close_all() -> None:
    for index in INDICES.values():
        close_index(index)


def close_index(index: Index) -> None:
    """Publish the closes that are due, and hold the first that does not pass the gate."""
    while not _try_closing(index):
        continue


def inputs_of(index: Index) -> tuple[object, ...]:
    """All that a run depends on besides the clock and its own earlier runs."""
    return current_pin(index), holds.release_count(index), overdue_corrections(index)


def _try_closing(index: Index) -> bool:
    """One attempt at the close. Returns false if anything came in meanwhile, and it must start again.

    1. Without the lock, calculate the series, and pass each unpublished close through the gate.
    2. Under the lock, record any level errors, publish the closes that passed, and keep the holds up to date.
    3. Move the next open on, unless it would carry a change to past data that nobody has released.
    """
    state = inputs_of(index), published.last_closed(index)
    situation = level_situation(index)
    if last := last_due(index, situation):
        series = official_series(index, situation, last, scrutiny_for_publishing(index, situation, last))
    else:
        series = unstarted_series(index, situation, stored_records(index))
    ledger = Ledger(index)
    outlook = _outlook(index, situation, series, ledger)
    with exclusive():
        if (inputs_of(index), published.last_closed(index)) != state:
            return False
        out = {each.date: each for each in published.figures(index)}
        corrections.note_misstatement(index, out, series.closes, situation.calendar)
        due = [close for close in series.closes if close.date not in out]
        _publish(index, due, out, ledger)
        holds.keep(index, series)
        is_restated = not due and any(doubt.check.changes_the_past for doubt in series.doubts)
        if outlook and outlook.closed_on >= max(out, default=date.min) and not is_restated:
            live.move_on(index, outlook)
    return True


def _publish(index: Index, due: list[Close], out: dict[date, Figures], ledger: Ledger) -> None:
    if not due:
        return
    common = {"index": index.slug, "import_id": current_pin(index).import_id, "published_at": clock.now()}
    DailyClose.objects.bulk_create(DailyClose(**common, **vars(Figures.of(close))) for close in due)
    corrections.enter(index, out, due[0])
    LedgerEntry.objects.bulk_create(ledger.entry(close.date, close.adjustment) for close in due if close.adjustment)
    summary = message(
        "Published the closes of %(index)s from %(first)s to %(last)s.",
        index=index.name,
        first=due[0].date,
        last=due[-1].date,
    )
    audit.record(None, "close.published", published.closes(index).get(date=due[-1].date), summary)
    closes_published.send(DailyClose, index=index, days=[close.date for close in due])


def _outlook(index: Index, situation: Situation, series: Series, ledger: Ledger) -> Outlook | None:
    if not series.closes:
        return None
    latest, opened = series.closes[-1], series.next_open
    stakes = stakes_of(at_open(index, situation, opened.date)) if opened else {}
    return Outlook(
        index=index.slug,
        closed_on=latest.date,
        stored_sheet=to_json(sheet(index, situation, latest.date, latest.reading.level)),
        opens_on=situation.calendar.next(latest.date),
        divisor=opened.divisor if opened else None,
        stored_base_prices=to_json([BasePrice(code, each.quantity, str(each.price)) for code, each in stakes.items()]),
        stored_lines=to_json(ledger.lines(opened.adjustment if opened else None)),
    )
