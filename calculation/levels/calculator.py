"""An index's levels, a business day at a time from its opening."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from calculation.holdings import Opening
from calculation.index import Index
from calculation.levels.agenda import Agenda, Cause
from calculation.levels.basket import Basket
from calculation.levels.dividends import DividendBook
from calculation.levels.ledger import Adjustment, Movement, Stake
from calculation.levels.parameters import MOVE_LIMIT
from calculation.levels.pricing import Pricing
from calculation.levels.rules import Payout, Reading, Sums
from calculation.messages import Refusal
from calculation.prices import Matrix
from calculation.situation import Situation


class Jump(NamedTuple):
    """A price too far from its base price to be believed."""

    code: str
    base_price: Fraction
    price: Decimal


@dataclass(frozen=True)
class Open:
    """A day before its first trade: the sum of its base prices, and the divisor that it will use."""

    date: date
    total: Fraction
    divisor: Decimal
    adjustment: Adjustment | None = None


@dataclass(frozen=True)
class Close:
    """`traded` is the share of the constituents that had a price of their own that day."""

    date: date
    total: Fraction
    reading: Reading
    adjustment: Adjustment | None = None
    jumps: tuple[Jump, ...] = ()
    traded: Fraction = Fraction(0)


@dataclass(frozen=True, eq=False)
class Trading:
    """One close stock by stock, in floats along `codes`: near enough to judge it by, but never to publish.

    A stock that is not held has zeros. `is_priced` says whether any stock at all had a price that day.
    """

    close: Close
    open: Open | None
    codes: list[str]
    quantities: Matrix
    base_prices: Matrix
    prices: Matrix
    has_price: NDArray[np.bool_]
    is_priced: bool
    payouts: tuple[Payout, ...]

    @property
    def is_held(self) -> NDArray[np.bool_]:
        return self.quantities > 0


class Calculator:
    """`latest` is the last close, at first the opening day's, and `trading` is its detail.

    `open` and `close` work on `day`, the one after it.
    """

    def __init__(self, index: Index, situation: Situation) -> None:
        opening = opening_of(index, situation)
        self._rules, self._situation = index.levels, situation
        self._agenda = Agenda(index.levels, situation, opening)
        self._pricing = Pricing(situation)
        self._basket = Basket(self._agenda.codes)
        self._dividends = DividendBook(index.levels, situation)
        self._rows = self._basket.rows(situation.facts.prices, opening.date)
        self._next_row = next(self._rows, None)
        self._open: Open | None = None
        self._row: Matrix | None = None
        self._start(opening)

    @property
    def has_prices(self) -> bool:
        return self._row is not None or self._situation.calendar.is_halt(self.day)

    def open(self) -> Open:
        if self._open is None:
            moved = (self._move(code, causes) for code, causes in self._agenda.causes(self.day).items())
            self._open = self._open_after(tuple(filter(None, moved)))
        return self._open

    def close(self) -> Close:
        opened, edition, previous = self.open(), self._situation.edition(self.day), self.latest
        jumps: tuple[Jump, ...] = ()
        traded, base_prices = Fraction(0), self._basket.price_row()
        if self._row is not None:
            jumps = tuple(Jump(*each) for each in self._basket.jumps(self._row, edition[MOVE_LIMIT]))
            traded = self._basket.trade(self._row)
        total = self._basket.total()
        payouts = self._dividends.payouts(self.day, self._basket.quantities, opened.divisor)
        reading = self._rules.with_returns(
            Reading(self._rules.level(total, opened.divisor, edition), opened.divisor),
            previous.reading,
            Sums(previous.total, opened.total, total),
            payouts,
            edition,
        )
        self._advance_to(Close(self.day, total, reading, opened.adjustment, jumps, traded), base_prices, payouts)
        return self.latest

    def _start(self, opening: Opening) -> None:
        day = self._situation.calendar.on_or_after(opening.date)
        for code in self._basket.codes:
            if quantity := self._quantity(code, day):
                self._basket.hold(code, quantity, _usable(self._pricing.price(code, day, day), code, day))
        total = _positive(self._basket.total(), day)
        reading = self._rules.start(opening, total, self._situation.edition(day))
        self._dividends.start(day, self._basket.quantities, reading.divisor)
        self._row = self._row_of(day)
        traded = Fraction(0) if self._row is None else self._basket.trade(self._row)
        self._advance_to(Close(day, total, reading, traded=traded), self._basket.price_row(), [])

    def _advance_to(self, close: Close, base_prices: Matrix, payouts: list[Payout]) -> None:
        basket, row = self._basket, self._row
        quantities = basket.quantity_row()
        self.trading = Trading(
            close,
            self._open,
            basket.codes,
            quantities,
            base_prices,
            basket.price_row(),
            has_price=(quantities > 0) & (False if row is None else row > 0),
            is_priced=row is not None,
            payouts=tuple(payouts),
        )
        self.latest, self.day = close, self._situation.calendar.next(close.date)
        self._open = None
        self._row = self._row_of(self.day)

    def _row_of(self, day: date) -> Matrix | None:
        while self._next_row and self._next_row[0] < day:
            self._next_row = next(self._rows, None)
        return self._next_row[1] if self._next_row and self._next_row[0] == day else None

    def _move(self, code: str, causes: list[Cause]) -> Movement | None:
        held = self._basket.quantities.get(code)
        before, after = Stake(held, self._basket.price(code)) if held else None, None
        if quantity := self._quantity(code, self.day):
            base_price = self._pricing.price(code, self.day, self.latest.date)
            after = Stake(quantity, _usable(base_price, code, self.day))
            self._basket.hold(code, quantity, after.price)
        elif held:
            self._basket.drop(code)
        return Movement(code, before, after, tuple(causes)) if before != after else None

    def _open_after(self, movements: tuple[Movement, ...]) -> Open:
        old, divisor = self.latest.total, self.latest.reading.divisor
        if not movements:
            return Open(self.day, old, divisor)
        new = _positive(self._basket.total(), self.day)
        carried = self._rules.carry(divisor, old, new, self._situation.edition(self.day))
        return Open(self.day, new, carried, Adjustment(old, new, divisor, carried, movements))

    def _quantity(self, code: str, day: date) -> Decimal:
        if (quantity := self._agenda.quantity(code, day)) is None:
            raise Refusal("Constituent %(code)s has no share count on %(day)s. Load its shares.", code=code, day=day)
        return quantity


def opening_of(index: Index, situation: Situation) -> Opening:
    if (opening := situation.membership.opening) is None:
        raise Refusal("%(index)s has no opening. Load its opening and constituents first.", index=index.name)
    return opening


def _usable(price: Fraction | None, code: str, day: date) -> Fraction:
    if price is None:
        raise Refusal("Constituent %(code)s has no price for %(day)s. Load its prices.", code=code, day=day)
    if price <= 0:
        raise Refusal("The spin-off of %(code)s leaves it no value on %(day)s. Check its terms.", code=code, day=day)
    return price


def _positive(total: Fraction, day: date) -> Fraction:
    if not total:
        raise Refusal("The index has no constituents on %(day)s, so it has no level.", day=day)
    return total
