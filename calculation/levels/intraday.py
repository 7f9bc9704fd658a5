"""Levels during the day, from trades and quotes (Nikkei 225 guidebook 3(1), 3(5); Ex-Financials guidebook III.1)."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from operator import attrgetter
from typing import NamedTuple

from calculation.index import Index
from calculation.levels.ledger import Stake
from calculation.levels.parameters import SESSIONS
from calculation.messages import Refusal
from calculation.parameters import Edition


class TickKind(StrEnum):
    TRADE = "trade"
    QUOTE = "quote"
    CANCEL = "cancel"


class Tick(NamedTuple):
    """`time` is Tokyo's, without a zone."""

    time: datetime
    code: str
    price: Decimal | None
    kind: TickKind


class Value(NamedTuple):
    time: datetime
    level: Decimal


@dataclass(frozen=True)
class Range:
    open: Decimal
    high: Decimal
    low: Decimal
    latest: Value


def require_intraday(index: Index) -> None:
    if index.levels.interval is None:
        raise Refusal("%(index)s is calculated at the close only.", index=index.name)


def value_times(index: Index, day: date, edition: Edition) -> list[datetime]:
    """From one interval after each session opens to its close."""
    if index.levels.interval is None:
        return []
    step = timedelta(seconds=edition[index.levels.interval])
    times = []
    for opens, closes in SESSIONS:
        first, last = (datetime.combine(day, edition[each]) for each in (opens, closes))
        times += [first + step * count for count in range(1, (last - first) // step + 1)]
    return times


def replay(
    index: Index,
    stakes: dict[str, Stake],
    divisor: Decimal,
    edition: Edition,
    ticks: Iterable[Tick],
    times: Sequence[datetime],
) -> Iterator[Value]:
    """The level at each of `times`, starting from the stakes at their base prices.

    Ticks count by their time, not by their order, except between two of one stock at the same instant.
    A cancellation changes nothing: the quote stands until the next price.
    """
    prices = {code: stake.price for code, stake in stakes.items()}
    total = sum((stake.value for stake in stakes.values()), Fraction(0))
    waiting = sorted((each for each in ticks if each.code in stakes), key=attrgetter("time"))
    waiting.reverse()
    for time in times:
        latest = {}
        while waiting and waiting[-1].time <= time:
            tick = waiting.pop()
            if tick.price and tick.kind != TickKind.CANCEL:
                latest[tick.code] = tick.price
        for code, price in latest.items():
            total += (Fraction(price) - prices[code]) * Fraction(stakes[code].quantity)
            prices[code] = Fraction(price)
        yield Value(time, index.levels.level(total, divisor, edition))


def within_limit(ticks: Iterable[Tick], stakes: dict[str, Stake], limit: Decimal) -> Iterator[Tick]:
    """The constituents' ticks, with the base price in place of any beyond `limit` times it, up or down.

    Either such a tick is wrong or the base price is, as after a false split. Nobody sees a value before it is public.
    """
    for tick in ticks:
        if tick.price and tick.code in stakes:
            base = stakes[tick.code].price
            is_plausible = base / Fraction(limit) <= Fraction(tick.price) <= base * Fraction(limit)
            yield tick if is_plausible else tick._replace(price=Decimal(base.numerator) / base.denominator)


def range_of(values: Sequence[Value]) -> Range | None:
    levels = [value.level for value in values]
    return Range(levels[0], max(levels), min(levels), values[-1]) if values else None
