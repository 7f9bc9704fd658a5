"""An index's constituents at a close, at the next opening, and after the changes that are announced."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

from django.utils import translation

from calculation.index import Index
from calculation.levels.positions import Position, at_close, at_open, projected
from calculation.messages import Refusal
from calculation.records import Profile
from calculation.rounding import round_half_up
from calculation.situation import Situation
from reviews.announcements.data.changes import Record, record_of
from reviews.announcements.data.rows import Constituent, trimmed
from reviews.core.wording import say

_PRICE_UNIT = Decimal("1e-8")
_WEIGHT_UNIT = Decimal("1e-6")


def last_close(index: Index, situation: Situation | None = None) -> date | None:
    """Today's `PublicView.last_close`. `situation` is no longer read."""
    return record_of(index).last_close


def in_force(index: Index, situation: Situation | None, day: date) -> list[Constituent]:
    """`on_day` of the public view. `situation` is no longer read."""
    return on_day(record_of(index, day), day)


def on_day(record: Record, day: date) -> list[Constituent]:
    """On any day, past or future. Prices and weights are empty unless that day has closed."""
    require_opened(record.situation, day)
    priced_on = record.situation.calendar.on_or_before(day)
    is_closed = priced_on <= (record.last_close or date.min)
    return _rows(record, at_close(record.index, record.situation, day), day, priced_on if is_closed else None)


def closing(record: Record, day: date) -> list[Constituent]:
    require_closed(record, day)
    return _rows(record, at_close(record.index, record.situation, day), day, day)


def next_opening(record: Record, day: date) -> list[Constituent]:
    require_closed(record, day)
    following = record.situation.calendar.next(day)
    return _rows(record, at_open(record.index, record.situation, following), following, day)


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
    closed = record.last_close
    priced_on = closed and min(closed, situation.calendar.on_or_before(day))
    return _rows(record, projected(index, situation, effective, priced_on or day), effective, priced_on)


def require_opened(situation: Situation, day: date) -> None:
    opening = situation.membership.opening
    first = opening.date if opening else min((each.date for each in situation.membership.changes), default=None)
    if first is None:
        raise Refusal("No constituents are on record for this index yet.")
    if day < first:
        raise Refusal("The record of this index starts on %(first)s.", first=first)


def require_closed(record: Record, day: date) -> None:
    require_opened(record.situation, day)
    if not record.situation.calendar.is_business_day(day):
        raise Refusal("%(day)s is not a business day.", day=day)
    if day > (record.last_close or date.min):
        raise Refusal("The close of %(day)s is not published yet.", day=day)


def _rows(record: Record, positions: list[Position], day: date, priced_on: date | None) -> list[Constituent]:
    if priced_on is None:
        positions = [replace(position, price=None, weight=None) for position in positions]
    # A file is the same bytes for every reader.
    with translation.override("en"):
        return [_row(record, position, day, priced_on) for position in positions]


def _row(record: Record, position: Position, day: date, priced_on: date | None) -> Constituent:
    code, price, weight, facts = position.code, position.price, position.weight, record.situation.facts
    profile, shares = facts.profile(code, day) or Profile(code), facts.share_count(code, day)
    return Constituent(
        day,
        record.index.slug,
        code,
        *record.names(code),
        factor=position.holding.factor,
        capping_ratio=position.holding.capping_ratio,
        quantity=trimmed(position.quantity),
        price=None if price is None else trimmed(round_half_up(price, _PRICE_UNIT)),
        price_date=None if price is None else priced_on,
        weight=None if weight is None else round_half_up(weight * 100, _WEIGHT_UNIT),
        status="temporary" if position.temporary else "constituent",
        isin=profile.isin,
        sector=say(record.index.levels.sector(profile, record.situation.edition(day))),
        listed_shares=trimmed(shares),
        free_float=trimmed(facts.share_factor(code, day, "free_float")) if shares else None,
    )
