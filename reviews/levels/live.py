"""Intraday values from the tick feed.

Ticks are stored once each, and every value is worked out from the ticks at or before its time. So a late,
repeated or out-of-order delivery ends in the same values.
"""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta

from django.db.models import OuterRef, QuerySet, Subquery

from calculation.index import Index
from calculation.levels.intraday import Tick, TickKind, Value, replay, value_times, within_limit
from calculation.levels.parameters import MOVE_LIMIT
from calculation.messages import Refusal
from calculation.parameters import Edition
from calculation.registry import INDICES
from calculation.rounding import plain
from reviews.core import clock
from reviews.core.locks import exclusive
from reviews.indices.situations import current_pin, load_amendments
from reviews.levels import published
from reviews.levels.models import Hold, IntradayValue, Outlook, ReceivedTick
from reviews.market.models import Security

# How far the feed's clock may run ahead of ours.
SKEW = timedelta(seconds=30)

# Of two prices of one stock at one instant, the one that came later stands.
_PRECEDENCE = ("at", "id")


def receive(ticks: Sequence[Tick]) -> None:
    """Store the ticks that carry a price, and bring the values up to date."""
    if early := next((each for each in ticks if _aware(each.time) > clock.now() + SKEW), None):
        raise Refusal("The tick for %(code)s at %(time)s lies in the future.", code=early.code, time=early.time)
    rows = [
        ReceivedTick(at=_aware(each.time), code=each.code, kind=each.kind, price=plain(each.price))
        for each in ticks
        if each.price and each.kind != TickKind.CANCEL
    ]
    with exclusive():
        ReceivedTick.objects.bulk_create(rows, ignore_conflicts=True)
        for index in INDICES.values():
            _extend(index, min((row.at for row in rows), default=clock.now()))


def move_on(index: Index, outlook: Outlook) -> None:
    """Finish the values under the old outlook, and start afresh under the new one."""
    _extend(index, clock.now())
    Outlook.objects.filter(index=index.slug).delete()
    outlook.save()
    _extend(index, None)


def values(index: Index, day: date) -> list[Value]:
    rows = _values_on(index, day).values_list("at", "level")
    return [Value(_local(at), level) for at, level in rows]


def _extend(index: Index, since: datetime | None) -> None:
    """Work out the open day's values from `since`, or from the last stored one if that is earlier, up to now.

    They wait while a jump in a quantity holds that day's close, since they would rest on it.
    """
    outlook = published.outlook(index) if index.levels.interval else None
    if outlook is None or outlook.divisor is None:
        return
    day, stored = outlook.opens_on, _values_on(index, outlook.opens_on)
    ticks = ReceivedTick.objects.filter(at__range=_span(day))
    if not ticks.exists() or Hold.objects.on_quantities().filter(index=index.slug, date=day).exists():
        return
    latest = stored.values_list("at", flat=True).last()
    start = min(since, latest) if since and latest else _span(day)[0]
    edition = Edition(day, load_amendments(current_pin(index)))
    now = clock.now()
    times = [each for each in value_times(index, day, edition) if start <= _aware(each) <= now]
    stakes = outlook.stakes
    plausible = within_limit(_ticks_from(ticks, start), stakes, edition[MOVE_LIMIT])
    replayed = replay(index, stakes, outlook.divisor, edition, plausible, times)
    stored.filter(at__gte=start).delete()
    IntradayValue.objects.bulk_create(
        IntradayValue(index=index.slug, at=_aware(each.time), level=each.level) for each in replayed
    )


def _ticks_from(ticks: QuerySet[ReceivedTick], start: datetime) -> list[Tick]:
    """Each stock's last tick before `start`, and all from then on."""
    last_before = ticks.filter(code=OuterRef("code"), at__lt=start).order_by(*_PRECEDENCE).reverse().values("pk")[:1]
    standing = ReceivedTick.objects.filter(pk__in=Security.objects.values(tick=Subquery(last_before)))
    rows = [*standing, *ticks.filter(at__gte=start).order_by(*_PRECEDENCE)]
    return [Tick(_local(row.at), row.code, row.price, TickKind(row.kind)) for row in rows]


def _values_on(index: Index, day: date) -> QuerySet[IntradayValue]:
    return IntradayValue.objects.filter(index=index.slug, at__range=_span(day))


def _span(day: date) -> tuple[datetime, datetime]:
    return _aware(datetime.combine(day, time.min)), _aware(datetime.combine(day, time.max))


def _aware(local: datetime) -> datetime:
    return local.replace(tzinfo=clock.TOKYO)


def _local(at: datetime) -> datetime:
    return at.astimezone(clock.TOKYO).replace(tzinfo=None)
