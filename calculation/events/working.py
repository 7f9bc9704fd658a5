"""The working of what the guidebooks share between reviews: a cause, and the date that follows from it."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from calculation.calendar import DAY, Calendar
from calculation.events.causes import DELISTINGS, DESIGNATIONS, Cause
from calculation.events.departures import Departure, succession_day
from calculation.facts import Facts
from calculation.messages import Message, message
from calculation.parameters import Basis
from calculation.rounding import times
from calculation.working.dates import acts_on, chosen_date, moved
from calculation.working.lines import Cited, Dating, Interpretation, Line
from calculation.working.numbers import exactly

_DESIGNATION = Interpretation(
    message(
        "The count starts on the business day after the designation. "
        "A designation dated on a closed day first moves to the next business day."
    ),
    Basis.HOUSE,
)
_SUPERVISION = Interpretation(
    message("Supervision alone removes no stock. The office judges whether it is fit to stay, and sets the date.")
)
_DELISTING = Interpretation(
    message("A stock leaves on its delisting date. If a new parent takes its place, it stays until the parent lists.")
)
_COMPANY_SPLIT = Interpretation(
    message("A company split changes the index only if another company takes the constituent’s main business."),
    Basis.HOUSE,
)
_CLASSIFICATION = Interpretation(message("A classification holds from the date of its row in the data."), Basis.HOUSE)
_HOLDING_COMPANY = Interpretation(
    message("A change of holding-company status acts on the last business day of a later month, as the rules set it.")
)
_INTERPRETATIONS = (
    dict.fromkeys(DESIGNATIONS, _DESIGNATION)
    | dict.fromkeys(DELISTINGS, _DELISTING)
    | {Cause.SUPERVISION: _SUPERVISION, Cause.COMPANY_SPLIT: _COMPANY_SPLIT, Cause.HOLDING_COMPANY: _HOLDING_COMPANY}
)


def departure_lines(facts: Facts, departure: Departure, day: date) -> Iterator[Line]:
    """The fact that removes a stock, and the way from its date to `day`, on which the stock leaves."""
    if departure.ref:
        yield Cited(departure.ref)
    yield _INTERPRETATIONS.get(departure.cause, _CLASSIFICATION)
    if departure.cause == Cause.SUPERVISION:
        yield chosen_date(day)
        return
    if departure.cause in DESIGNATIONS:
        yield _counted(facts.calendar, departure.dated, departure.day)
    else:
        yield acts_on(departure.dated, departure.day)
    if departure.day < day == succession_day(facts, departure):
        yield Dating(message("Its successor, %(code)s, lists on %(day)s.", code=departure.successor, day=day))
    else:
        yield from moved(departure.day, day)


def in_exchange(code: str, factor: Decimal, ratio: Decimal) -> Message:
    return message(
        "Factor of %(code)s × ratio = %(factor)s × %(ratio)s = %(result)s",
        code=code,
        factor=exactly(factor),
        ratio=exactly(ratio),
        result=exactly(times(factor, ratio)),
    )


def _counted(calendar: Calendar, since: date, day: date) -> Dating:
    days = tuple(calendar.business_days(calendar.on_or_after(since) + DAY, day))
    text = message(
        "Business days from the designation on %(since)s to the removal on %(day)s: %(count)s.",
        since=since,
        day=day,
        count=len(days),
    )
    return Dating(text, days)
