"""The official series, which stops at the first close that staff must look at."""

from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from calculation.index import Index
from calculation.levels.calculator import Calculator, Close, Jump, Open
from calculation.levels.parameters import LEAST_TRADED
from calculation.messages import Message, Refusal, message
from calculation.rounding import plain, round_half_up
from calculation.situation import Situation

NO_PRICES = "no-prices"
_SHOWN = Decimal("0.01")


@dataclass(frozen=True)
class Doubt:
    """One cause of a hold. `key` changes with the cause, so that a release covers only what staff saw.

    A `fatal` one leaves nothing to calculate: only better data can lift it.
    """

    date: date
    key: str
    cause: Message
    fatal: bool = False


@dataclass(frozen=True)
class Scrutiny:
    """What the desk knows beyond the facts.

    Closes up to `published_through` are out, and beyond doubt. `released` holds the (date, key) of doubts that
    staff have set aside. Each of `overdue` holds the first unpublished close from its date on. With
    `needs_trades`, a day on which few constituents have a price is held too: its prices may be only partly loaded.
    """

    published_through: date = date.min
    released: Container[tuple[date, str]] = frozenset()
    overdue: Sequence[Doubt] = ()
    needs_trades: bool = False


@dataclass
class Series:
    """`next_open` is the day after the last close. If `doubts` hold that day, it is also `held_on`."""

    closes: list[Close] = field(default_factory=list)
    next_open: Open | None = None
    doubts: list[Doubt] = field(default_factory=list)
    held_on: date | None = None


def official_series(index: Index, situation: Situation, last: date, scrutiny: Scrutiny) -> Series:
    """Every close from the opening to `last`, or to the first that is held."""
    series = Series()
    day = situation.membership.opening.date if situation.membership.opening else last
    try:
        calculator = Calculator(index, situation)
        close = calculator.latest
        is_blind = not (situation.facts.prices.days(close.date, close.date) or situation.calendar.is_halt(close.date))
        doubts = [no_prices(close.date), *scrutiny.overdue] if is_blind else [*scrutiny.overdue]
        while close.date <= last:
            series.doubts = [each for each in _distinct(doubts) if _stands(each, close.date, scrutiny)]
            if series.doubts:
                series.held_on = close.date
                break
            series.closes.append(close)
            day, series.next_open = calculator.day, None
            series.next_open = calculator.open()
            has_prices, close = calculator.has_prices, calculator.close()
            doubts = [*_price_doubts(close, has_prices, situation, scrutiny), *scrutiny.overdue]
    except Refusal as refusal:
        if day <= last:
            series.held_on, series.doubts = day, [Doubt(day, "missing-data", refusal.message, fatal=True)]
    return series


def no_prices(day: date) -> Doubt:
    return Doubt(day, NO_PRICES, message("There are no prices for %(day)s, which is a business day.", day=day))


def _distinct(doubts: list[Doubt]) -> Iterable[Doubt]:
    return {(each.date, each.key): each for each in doubts}.values()


def _stands(doubt: Doubt, day: date, scrutiny: Scrutiny) -> bool:
    is_due = doubt.date <= day and day > scrutiny.published_through
    return is_due and (doubt.date, doubt.key) not in scrutiny.released


def _price_doubts(close: Close, has_prices: bool, situation: Situation, scrutiny: Scrutiny) -> Iterator[Doubt]:
    day = close.date
    if not has_prices:
        yield no_prices(day)
    elif (
        scrutiny.needs_trades
        and close.traded < situation.edition(day)[LEAST_TRADED]
        and not situation.calendar.is_halt(day)
    ):
        percent = round_half_up(close.traded * 100, Decimal(1))
        cause = message("Only %(percent)s%% of the constituents have a price for %(day)s.", percent=percent, day=day)
        yield Doubt(day, "few-trades", cause)
    yield from (_implausible(close.date, jump) for jump in close.jumps)


def _implausible(day: date, jump: Jump) -> Doubt:
    price, base = plain(jump.price), plain(round_half_up(jump.base_price, _SHOWN))
    cause = message(
        "%(code)s moved from ¥%(base)s to ¥%(price)s on %(day)s, and no corporate action on file explains it.",
        code=jump.code,
        base=base,
        price=price,
        day=day,
    )
    return Doubt(day, f"move:{jump.code}:{base}:{price}", cause)
