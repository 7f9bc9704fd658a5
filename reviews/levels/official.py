"""The official series of an index, calculated on what the desk knows now."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

from calculation.index import Index
from calculation.levels.calculator import Calculator, opening_of
from calculation.levels.gate.candidate import Records
from calculation.levels.holds import NO_PRICES, Doubt, Scrutiny, Series, official_series
from calculation.levels.inception import launched
from calculation.levels.overdue import overdue_reviews, unplanned_start, unpublished, unpublished_changes
from calculation.messages import Refusal, message
from calculation.situation import Situation
from reviews.committee.outstanding import published_keys, unpublished_corrections
from reviews.core import clock
from reviews.indices.situations import official_situation
from reviews.levels import published
from reviews.levels.models import Figures, Hold
from reviews.levels.records import stored_records

# Starts the key of the hold for an unpublished correction, which has no key of its own.
CORRECTION = "correction:"


def level_situation(index: Index) -> Situation:
    return launched(index, published.with_arithmetic(index, official_situation(index)))


def last_due(index: Index, situation: Situation) -> date | None:
    """Today's close is due once its prices are in. An earlier one is due in any case, and held without them."""
    today, opening = clock.today(), situation.membership.opening
    if opening is None or opening.date > today or situation.facts.prices.last_day is None:
        return None
    if situation.facts.prices.days(today, today) or published.last_closed(index) == today:
        return today
    return situation.calendar.previous(today)


def figures(index: Index, first: date | None, last: date | None) -> tuple[list[Figures], list[Doubt]]:
    """The published closes, carried on to the last day with prices; and what stops them short of it. Stores nothing."""
    situation = level_situation(index)
    stored = {each.date: each for each in published.figures(index)}
    if situation.facts.prices.last_day is None:
        raise Refusal("There are no prices yet. Load some first.")
    last = min(last or date.max, max([situation.facts.prices.last_day, *stored]))
    series = _series(index, situation, last)
    rows = {close.date: Figures.of(close) for close in series.closes} | stored
    return [rows[day] for day in sorted(rows) if (first or date.min) <= day <= last], series.doubts


def open_of(index: Index, situation: Situation, day: date) -> tuple[Decimal, list[Doubt]]:
    """The divisor of `day`, and any doubts about the closes before it."""
    opening = opening_of(index, situation)
    if day < opening.date or not situation.calendar.is_business_day(day):
        raise Refusal("%(index)s has no level on %(day)s.", index=index.name, day=day)
    eve = max(opening.date, situation.calendar.previous(day))
    doubts = _series(index, situation, eve).doubts
    if gap := next((each for each in doubts if each.key == NO_PRICES), None):
        raise Refusal(gap.cause)
    calculator = Calculator(index, situation)
    while calculator.day < day:
        calculator.close()
    return (calculator.open().divisor if calculator.day == day else calculator.latest.reading.divisor), doubts


def unstarted_series(index: Index, situation: Situation, records: Records) -> Series:
    """The series of an index that has no close due, as when its starting state is gone or dated in the future.

    Under published closes that must not pass in silence, so the next one is held until it is corrected.
    """
    if records.take_over is None or (closed := published.last_closed(index)) is None:
        return Series()
    cause = message("The starting state is gone or is dated in the future, so no close can follow %(day)s.", day=closed)
    missing = replace(records.take_over, cause=cause, fatal=True)
    return Series(doubts=[missing], held_on=situation.calendar.next(closed))


def scrutiny_for_publishing(index: Index, situation: Situation, last: date, records: Records | None = None) -> Scrutiny:
    """A published close cannot be taken back, so it passes the whole gate, and waits for all that is due."""
    scrutiny = _scrutiny(index, situation, last)
    reviews = overdue_reviews(index, situation, last, published_keys(index))
    corrections = [doubt for doubt in overdue_corrections(index) if doubt.date <= last]
    overdue = [*scrutiny.overdue, *reviews, *corrections, *unplanned_start(index, situation)]
    return replace(scrutiny, overdue=overdue, records=records or stored_records(index))


def overdue_corrections(index: Index) -> list[Doubt]:
    """Each correction that the facts require and nobody has published, dated the day on which it is due."""
    return [
        unpublished(f"{CORRECTION}{proposal.pk}", proposal.bare_title, proposal.due_on)
        for proposal in unpublished_corrections(index)
    ]


def _series(index: Index, situation: Situation, last: date) -> Series:
    opening_of(index, situation)
    # Loaded history reads the same in whatever order its files came.
    situation = replace(situation, membership=replace(situation.membership, late_refs=()))
    series = official_series(index, situation, last, _scrutiny_for_reading(index, situation, last))
    if fatal := next((each for each in series.doubts if each.fatal), None):
        raise Refusal(fatal.cause)
    return series


def _scrutiny_for_reading(index: Index, situation: Situation, last: date) -> Scrutiny:
    """Holds the closes that the facts call into doubt, and those that the daily job is holding."""
    scrutiny = _scrutiny(index, situation, last)
    standing = [hold.doubt for hold in Hold.objects.standing().filter(index=index.slug, is_fatal=False)]
    return replace(scrutiny, overdue=[*scrutiny.overdue, *standing])


def _scrutiny(index: Index, situation: Situation, last: date) -> Scrutiny:
    return Scrutiny(
        published=set(published.closes(index).values_list("date", flat=True)),
        released=set(Hold.objects.released().filter(index=index.slug).values_list("due_on", "key")),
        overdue=unpublished_changes(index, situation, last, published_keys(index)),
    )
