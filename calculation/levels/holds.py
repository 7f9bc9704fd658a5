"""The official series, which stops at the first close that does not pass the gate."""

from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date

from calculation.index import Index
from calculation.levels.calculator import Calculator, Close, Open, Trading
from calculation.levels.gate.arrival import few_trades, no_prices
from calculation.levels.gate.candidate import Candidate, Eve, Records
from calculation.levels.gate.doubts import Check, Doubt
from calculation.levels.gate.judging import READING, judge, judge_open
from calculation.levels.gate.restatements import restatements
from calculation.messages import Refusal
from calculation.situation import Situation

__all__ = ["NO_PRICES", "Doubt", "Scrutiny", "Series", "no_prices", "official_series"]

NO_PRICES = Check.NO_PRICES.value


@dataclass(frozen=True)
class Scrutiny:
    """How closely to look at a series, and what the desk knows beyond the facts.

    The closes in `published`, and any up to `published_through`, are out and beyond doubt. `released` holds the
    (date, key) of doubts that the office has set aside. Each of `overdue` holds the first unpublished close from its
    date on.

    With `records` the series is to be published, and every other close passes the whole gate. Without, it is only
    read, and stops at a gap, at an implausible price and, with `needs_trades`, where few constituents have a price.
    """

    published_through: date = date.min
    released: Container[tuple[date, str]] = frozenset()
    overdue: Sequence[Doubt] = ()
    needs_trades: bool = False
    published: Container[date] = frozenset()
    records: Records | None = None

    def is_out(self, day: date) -> bool:
        return day <= self.published_through or day in self.published


@dataclass
class Series:
    """`next_open` is the day after the last close. If `doubts` hold that day, it is also `held_on`.

    `passed` is the last close that passed the gate, and `held` the one that did not, if it can be calculated.
    """

    closes: list[Close] = field(default_factory=list)
    next_open: Open | None = None
    doubts: list[Doubt] = field(default_factory=list)
    held_on: date | None = None
    passed: Candidate | None = None
    held: Candidate | None = None


def official_series(index: Index, situation: Situation, last: date, scrutiny: Scrutiny) -> Series:
    """Every close from the opening to `last`, or to the first that is held.

    1. Calculate a day. If its close is not out, judge it, and stop at any doubt that has not been released.
    2. After `last`, hold the next close already if past data has changed or a quantity jumps, so that staff hear of
       it before funds trade on that open.
    """
    series, records = Series(), scrutiny.records or Records()
    day = situation.membership.opening.date if situation.membership.opening else last
    before: Trading | None = None

    def eve() -> Eve | None:
        return Eve(before, records.published_close(before.close.date)) if before else None

    try:
        calculator = Calculator(index, situation)
        while (day := calculator.latest.date) <= last:
            if not scrutiny.is_out(day):
                candidate = Candidate(index, situation, calculator.trading, eve(), records)
                if doubts := _standing(_doubts_about(candidate, scrutiny), day, scrutiny):
                    series.doubts, series.held_on, series.held = doubts, day, candidate
                    return series
                series.passed = candidate
            series.closes.append(calculator.latest)
            before, day, series.next_open = calculator.trading, calculator.day, None
            series.next_open = calculator.open()
            calculator.close()
    except Refusal as refusal:
        if day <= last:
            series.held_on, series.doubts = day, [Doubt(day, Check.MISSING_DATA.value, refusal.message, fatal=True)]
            return series
    if not scrutiny.is_out(day) and (last_close := eve()):
        early = [*filter(None, [records.take_over]), *restatements(index, situation, last_close)]
        if calculator.latest.date == day:
            early += judge_open(Candidate(index, situation, calculator.trading, last_close, records))
        series.doubts = _standing(early, day, scrutiny)
        series.held_on = day if series.doubts else None
    return series


def _doubts_about(candidate: Candidate, scrutiny: Scrutiny) -> list[Doubt]:
    if records := scrutiny.records:
        return [*filter(None, [records.take_over]), *scrutiny.overdue, *judge(candidate)]
    finders = (*READING, few_trades) if scrutiny.needs_trades else READING
    return [*(doubt for find in finders for doubt in find(candidate)), *scrutiny.overdue]


def _standing(doubts: Iterable[Doubt], day: date, scrutiny: Scrutiny) -> list[Doubt]:
    distinct = {(doubt.date, doubt.key): doubt for doubt in doubts}
    return [doubt for name, doubt in distinct.items() if doubt.date <= day and name not in scrutiny.released]
