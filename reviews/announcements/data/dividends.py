"""The dividends in an index's return series, from the same book that the closes use."""

from datetime import date
from decimal import Decimal
from fractions import Fraction

from calculation.levels.agenda import Agenda
from calculation.levels.calculator import opening_of
from calculation.levels.dividends import DividendBook
from calculation.rounding import round_half_up, with_places
from reviews.announcements.data.changes import Record
from reviews.announcements.data.constituents import require_opened
from reviews.announcements.data.rows import Payment

# Only a quantity that is divided by a split can have more places.
_UNIT = Decimal("1e-12")


def dividend_rows(record: Record, day: date) -> list[Payment]:
    """Those that have entered and those announced, by date and code. One of nothing a share is left out."""
    index, situation = record.index, record.situation
    require_opened(situation, day)
    opening = opening_of(index, situation)
    first_close, agenda = situation.calendar.on_or_after(opening.date), Agenda(index.levels, situation, opening)
    divisors = dict(record.closes().values_list("date", "divisor"))
    rows = [
        Payment(
            entry.enters_on,
            index.slug,
            entry.dividend.code,
            "true_up" if entry.is_true_up else "estimate",
            entry.dividend.ex_date and situation.calendar.on_or_after(entry.dividend.ex_date),
            with_places(entry.per_share),
            _decimal(entry.shares),
            _decimal(entry.amount),
            divisors.get(entry.held_on),
        )
        for entry in DividendBook(index.levels, situation).all_entries(first_close, agenda.quantity)
        if entry.per_share
    ]
    return sorted(rows, key=lambda row: (row.date, row.code, row.kind, row.ex_date))


def _decimal(number: Fraction) -> Decimal:
    return with_places(round_half_up(number, _UNIT))
