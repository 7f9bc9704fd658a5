"""An index's constituents at a close, at the next opening, and after the changes that are announced."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

from calculation.index import Index
from calculation.levels.positions import Position, at_close, at_open, projected
from calculation.messages import Refusal
from calculation.rounding import plain, round_half_up
from calculation.situation import Situation
from reviews.announcements.data.changes import Record
from reviews.announcements.data.names import names_of
from reviews.announcements.data.rows import Constituent
from reviews.core import clock
from reviews.levels.published import last_closed

_PRICE_UNIT = Decimal("1e-8")
_WEIGHT_UNIT = Decimal("1e-6")


def last_close(index: Index, situation: Situation) -> date | None:
    """The last day whose prices may be shown. Those of a close that is held may be wrong, and are not."""
    latest = last_closed(index) or situation.facts.prices.last_day
    return latest and situation.calendar.on_or_before(min(latest, clock.today()))


def in_force(index: Index, situation: Situation, day: date) -> list[Constituent]:
    """On any day, past or future. Prices and weights are empty unless that day has closed."""
    require_opened(situation, day)
    priced_on = situation.calendar.on_or_before(day)
    is_closed = priced_on <= (last_close(index, situation) or date.min)
    return _rows(index, at_close(index, situation, day), day, priced_on if is_closed else None)


def closing(record: Record, day: date) -> list[Constituent]:
    _require_closed(record, day)
    return _rows(record.index, at_close(record.index, record.situation, day), day, day)


def next_opening(record: Record, day: date) -> list[Constituent]:
    _require_closed(record, day)
    following = record.situation.calendar.next(day)
    return _rows(record.index, at_open(record.index, record.situation, following), following, day)


def pro_forma(record: Record, day: date, effective: date | None = None) -> list[Constituent]:
    """The list on `effective`, by default once every announced change is in, at the last prices up to `day`."""
    index, situation = record.index, record.situation
    require_opened(situation, day)
    coming = record.coming_dates(day)
    if effective and effective not in coming:
        raise Refusal(
            "No change for %(effective)s was announced and still to come on %(day)s.", effective=effective, day=day
        )
    effective = effective or max(coming, default=situation.calendar.next(day))
    closed = last_close(index, situation)
    priced_on = closed and min(closed, situation.calendar.on_or_before(day))
    return _rows(index, projected(index, situation, effective, priced_on or day), effective, priced_on)


def require_opened(situation: Situation, day: date) -> None:
    opening = situation.membership.opening
    first = opening.date if opening else min((each.date for each in situation.membership.changes), default=None)
    if first is None:
        raise Refusal("No constituents are on record for this index yet.")
    if day < first:
        raise Refusal("The record of this index starts on %(first)s.", first=first)


def _require_closed(record: Record, day: date) -> None:
    require_opened(record.situation, day)
    if not record.situation.calendar.is_business_day(day):
        raise Refusal("%(day)s is not a business day.", day=day)
    if day > (last_close(record.index, record.situation) or date.min):
        raise Refusal("The close of %(day)s is not published yet.", day=day)


def _rows(index: Index, positions: list[Position], day: date, priced_on: date | None) -> list[Constituent]:
    names = names_of(each.code for each in positions)
    if priced_on is None:
        positions = [replace(each, price=None, weight=None) for each in positions]
    return [
        Constituent(
            day,
            index.slug,
            each.code,
            *names[each.code],
            factor=each.holding.factor,
            capping_ratio=each.holding.capping_ratio,
            quantity=None if each.quantity is None else Decimal(plain(each.quantity)),
            price=None if each.price is None else Decimal(plain(round_half_up(each.price, _PRICE_UNIT))),
            price_date=None if each.price is None else priced_on,
            weight=None if each.weight is None else round_half_up(each.weight * 100, _WEIGHT_UNIT),
            status="temporary" if each.temporary else "constituent",
        )
        for each in positions
    ]
