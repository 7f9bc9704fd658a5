"""Dividends enter at their estimate on the ex-date, and the difference to the actual one follows later."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cache, partial
from itertools import chain
from operator import attrgetter

from calculation.levels.rules import LevelRules, Payout
from calculation.messages import Message, message
from calculation.records import Dividend
from calculation.reviewing.figures import listing
from calculation.situation import Situation

# A stock's quantity on one day, by its code. It is empty or zero for a non-constituent.
Held = Callable[[str], Decimal | None]


@dataclass(frozen=True)
class DividendEntry:
    """An estimate or a true-up, which enters the return series on `enters_on`.

    `shares` is the quantity that it is paid on. That and its divisor are those of `held_on`, which is the ex-date
    unless the index was taken over later.
    """

    enters_on: date
    dividend: Dividend
    is_true_up: bool
    shares: Fraction
    held_on: date

    @property
    def per_share(self) -> Decimal:
        estimate = self.dividend.estimate or Decimal(0)
        return (self.dividend.actual or 0) - estimate if self.is_true_up else estimate

    @property
    def amount(self) -> Fraction:
        return Fraction(self.per_share) * self.shares


class DividendBook:
    """What enters the return series on each day. Call `start` once, then `payouts` for each later day in order."""

    def __init__(self, rules: LevelRules, situation: Situation) -> None:
        self._rules, self._situation = rules, situation
        self._going_ex: dict[date, list[Dividend]] = defaultdict(list)
        self._true_ups: dict[date, list[DividendEntry]] = defaultdict(list)
        self._divisors: dict[date, Decimal] = {}
        for ex_date, dividend in _counted_dividends(situation):
            self._going_ex[ex_date].append(dividend)

    def start(self, day: date, quantities: Mapping[str, Decimal], divisor: Decimal) -> None:
        """Book the true-ups that are pending at the first close, whose returns hold the estimates already.

        What the index held on an earlier ex-date is unknown, so the first close's quantities and divisor stand in.
        """
        self._divisors[day] = divisor
        self._start(day, quantities.get)

    def payouts(self, day: date, quantities: Mapping[str, Decimal], divisor: Decimal) -> list[Payout]:
        """The day's estimates and the true-ups that fall due."""
        self._divisors[day] = divisor
        return [
            Payout(entry.amount, self._divisors[entry.held_on], entry.dividend, entry.is_true_up)
            for entry in self._entries(day, quantities.get)
        ]

    def all_entries(self, first_close: date, quantity: Callable[[str, date], Decimal | None]) -> list[DividendEntry]:
        """Every entry after the first close, past or to come, in order of date. It takes the place of both calls."""
        self._start(first_close, lambda code: quantity(code, first_close))
        entries = []
        for day in sorted(ex_date for ex_date in self._going_ex if ex_date > first_close):
            entries += self._entries(day, partial(_on_day, quantity, day))
        return sorted(chain(entries, *self._true_ups.values()), key=attrgetter("enters_on"))

    def _start(self, day: date, held: Held) -> None:
        self._entries(day, held)
        for ex_date, due, dividend in _pending_true_ups(self._rules, self._situation):
            if dividend.estimate is not None and (quantity := held(dividend.code)):
                shares = self._old_shares(dividend, quantity, ex_date, day)
                self._true_ups[due].append(DividendEntry(due, dividend, True, shares, day))

    def _entries(self, day: date, held: Held) -> list[DividendEntry]:
        estimates = []
        for dividend in self._going_ex.pop(day, []):
            if not (quantity := held(dividend.code)):
                continue
            shares = self._old_shares(dividend, quantity, day, day)
            if self._situation.edition(day).as_in_1_0:
                shares = self._shares_as_in_1_0(dividend, quantity, day)
            estimates.append(DividendEntry(day, dividend, False, shares, day))
            due = self._rules.true_up_day(self._situation, dividend)
            if dividend.estimate is None:
                # With no date to wait for either, the actual dividend would never enter.
                due = due or day
            if dividend.actual is not None and due:
                self._true_ups[max(day, due)].append(DividendEntry(max(day, due), dividend, True, shares, day))
        return estimates + self._true_ups.pop(day, [])

    def _old_shares(self, dividend: Dividend, quantity: Decimal, ex_date: date, held_on: date) -> Fraction:
        """A dividend is declared on the shares as they were on the eve of its ex-date."""
        eve = self._situation.calendar.previous(ex_date)
        return self._rules.without_new_shares(self._situation, dividend.code, quantity, eve, held_on)

    def _shares_as_in_1_0(self, dividend: Dividend, quantity: Decimal, ex_date: date) -> Fraction:
        """Release 1.0 divided every index's quantity by a split of the same day, and ignored a rights issue."""
        eve = self._situation.calendar.previous(ex_date)
        return Fraction(quantity) / Fraction(self._situation.facts.split_ratio(dividend.code, eve, ex_date))


def starting_state_warnings(rules: LevelRules, situation: Situation) -> Iterator[Message]:
    """Warn of the true-ups that were pending when the index was taken over: they cannot be calculated exactly."""
    opening = situation.membership.opening
    if opening is None or not (opening.total_return or opening.net_total_return):
        return
    held = situation.holdings(opening.date)
    pending = [dividend for _, _, dividend in _pending_true_ups(rules, situation) if dividend.code in held]
    if codes := sorted({dividend.code for dividend in pending if dividend.estimate is not None}):
        yield message(
            "Dividends of %(codes)s went ex before the index was taken over on %(day)s. Their true-ups enter at "
            "that day’s quantities and divisor.",
            codes=listing(codes),
            day=opening.date,
        )
    if codes := sorted({dividend.code for dividend in pending if dividend.estimate is None}):
        yield message(
            "Dividends of %(codes)s went ex before the index was taken over on %(day)s, and have no estimate. "
            "Their true-ups are left out until you load it.",
            codes=listing(codes),
            day=opening.date,
        )


def dividends_without_fixing_date(rules: LevelRules, situation: Situation) -> list[Dividend]:
    """The constituents' dividends whose true-up waits for `fixed_on`, but which lack it.

    Such a true-up follows `announced_on` instead, which is weeks too early for a year-end dividend.
    """
    opening = situation.membership.opening
    if opening is None or not rules.trues_up_after_fixing:
        return []
    members = cache(situation.membership.stated)
    return [
        dividend
        for ex_date, dividend in _counted_dividends(situation)
        if dividend.actual is not None
        and dividend.fixed_on is None
        and max(ex_date, dividend.announced_on or ex_date) >= opening.date
        and dividend.code in members(max(ex_date, opening.date))
    ]


def _counted_dividends(situation: Situation) -> Iterator[tuple[date, Dividend]]:
    """The dividends on common shares, each with the business day on which it goes ex."""
    business_day = cache(situation.calendar.on_or_after)
    for dividend in situation.facts.dividends:
        if dividend.ex_date and dividend.share_class == "common":
            yield business_day(dividend.ex_date), dividend


def _pending_true_ups(rules: LevelRules, situation: Situation) -> Iterator[tuple[date, date, Dividend]]:
    """The dividends that went ex before the index was taken over and are trued up after it, with both days.

    An index that starts at its base value held nothing before. Release 1.0 left these true-ups out of its closes.
    """
    opening = situation.membership.opening
    if opening is None or not (opening.divisor or opening.level):
        return
    first_close = situation.calendar.on_or_after(opening.date)
    for ex_date, dividend in _counted_dividends(situation):
        if ex_date < first_close and dividend.actual not in (None, dividend.estimate):
            due = rules.true_up_day(situation, dividend)
            if due and due > first_close and not situation.edition(due).as_in_1_0:
                yield ex_date, due, dividend


def _on_day(quantity: Callable[[str, date], Decimal | None], day: date, code: str) -> Decimal | None:
    return quantity(code, day)
