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
from reviews.levels.official import level_situation, scrutiny_for_publishing
from reviews.levels.signals import closes_published


def close_all() -> None:
    for index in INDICES.values():
        close_index(index)


def close_index(index: Index) -> None:
    """Publish the closes that are due, and hold the first doubtful one."""
    while not _try_closing(index):
        continue


def _try_closing(index: Index) -> bool:
    """It calculates without the lock, and so must start again if anything came in meanwhile."""
    state = _state(index)
    situation = level_situation(index)
    if (last := _last_due(situation)) is None:
        return True
    series = official_series(index, situation, last, scrutiny_for_publishing(index, situation, last))
    ledger = Ledger(index)
    outlook = _outlook(index, situation, series, ledger)
    with exclusive():
        if _state(index) != state:
            return False
        out = {each.date: each for each in published.figures(index)}
        corrections.note_misstatement(index, out, series.closes, situation.calendar)
        due = [close for close in series.closes if close.date not in out]
        _publish(index, due, out, ledger)
        holds.keep(index, series)
        if outlook and outlook.closed_on >= max(out, default=date.min):
            live.move_on(index, outlook)
    return True


def _state(index: Index) -> tuple[object, ...]:
    return current_pin(index), holds.release_count(index), published.last_closed(index)


def _last_due(situation: Situation) -> date | None:
    """Today's close is due once its prices are in. An earlier one is due in any case, and held without them."""
    today, opening = clock.today(), situation.membership.opening
    if opening is None or opening.date > today or situation.facts.prices.last_day is None:
        return None
    return today if situation.facts.prices.days(today, today) else situation.calendar.previous(today)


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
