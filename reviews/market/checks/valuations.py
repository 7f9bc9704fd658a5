"""Share counts, dividends and the terms of corporate actions against the stock's price."""

from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from decimal import Decimal

import numpy as np

from calculation.facts import Facts
from calculation.messages import Message, message
from calculation.records import Action, ActionKind, Dividend, ShareRecord
from reviews.market.blocks import Grid
from reviews.market.checks.dividends import LEAST_PER_SHARE, dividend_warning, last_day_with, per_share
from reviews.market.checks.figures import about, are_apart, quoted
from reviews.market.suspicions import Doubt, Suspicion

Record = ShareRecord | Dividend | Action

_LEAST_MARKET_VALUE, _MOST_MARKET_VALUE = 1e7, 1e15
_LEAST_YIELD, _MOST_YIELD = 1e-4, 0.25
_LARGEST_PREMIUM = 3
_FARTHEST_PRICE = timedelta(days=400)
_LAST_WEEK = timedelta(days=7)


def valued_on(record: Record) -> date:
    """The day whose price the record is compared with. A stock has none on the day of its delisting."""
    if isinstance(record, Dividend):
        return last_day_with(record)
    return record.date - _LAST_WEEK if isinstance(record, Action) else record.date


class MonthEnd:
    """Each stock's last price in a month."""

    def __init__(self, facts: Facts, grid: Grid) -> None:
        self._facts, self._days = facts, grid.days
        prices = grid.panel.price
        rows = len(grid.days) - 1 - np.isnan(prices)[::-1].argmin(axis=0)
        last = zip(rows.tolist(), prices[rows, np.arange(len(grid.codes))].tolist(), strict=True)
        self._last: dict[str, tuple[int, float]] = dict(zip(grid.codes, last, strict=True))

    def price(self, code: str, day: date) -> float | None:
        """The price of one share as the shares are on `day`, if the month is near enough to that day."""
        row, price = self._last.get(code, (0, 0.0))
        priced_on = self._days[row]
        if not price > 0 or abs(day - priced_on) > _FARTHEST_PRICE:
            return None
        if not self._facts.actions_of(code):
            return price
        return price * float(
            self._facts.split_ratio(code, day, priced_on) / self._facts.split_ratio(code, priced_on, day)
        )


def against_prices(facts: Facts, records: Iterable[Record], grid: Grid) -> Iterator[Suspicion]:
    month_end = MonthEnd(facts, grid)
    for record in records:
        day = valued_on(record)
        if (price := month_end.price(record.code, day)) is None:
            continue
        if isinstance(record, ShareRecord):
            yield from _market_value(record, price)
        elif isinstance(record, Dividend):
            yield from _dividend_yield(facts, record, price)
        elif problem := _odd_terms(record, price, month_end.price(record.new_code or "", day)):
            text = message("%(code)s on %(day)s: %(problem)s", code=record.code, day=record.date, problem=problem)
            yield Suspicion(Doubt.IMPLAUSIBLE_TERMS, text, record.code, first=day)


def _market_value(record: ShareRecord, price: float) -> Iterator[Suspicion]:
    if record.shares and not _LEAST_MARKET_VALUE < float(record.shares) * price < _MOST_MARKET_VALUE:
        text = message(
            "%(code)s has %(count)s shares on %(day)s, which no listed company's market value fits. Check the unit.",
            code=record.code,
            count=quoted(record.shares),
            day=record.date,
        )
        yield Suspicion(Doubt.IMPLAUSIBLE_SHARES, text, record.code, first=record.date)


def _dividend_yield(facts: Facts, dividend: Dividend, price: float) -> Iterator[Suspicion]:
    """The warning quotes no price, so that it stays the same from day to day."""
    amount = per_share(dividend)
    if not amount and dividend.total and (count := facts.share_count(dividend.code, last_day_with(dividend))):
        amount = dividend.total / count
        if amount < LEAST_PER_SHARE:
            return  # The count alone has shown it.
    if amount and dividend.share_class == "common" and not _LEAST_YIELD < float(amount) / price < _MOST_YIELD:
        problem = message("¥%(amount)s a share is out of all proportion to the share price.", amount=about(amount))
        yield dividend_warning(dividend, problem)


def _odd_terms(action: Action, price: float, new_price: float | None) -> Message | None:
    ratio, payment = action.ratio or Decimal(0), action.price or Decimal(0)
    terms = {"ratio": quoted(ratio), "price": quoted(payment), "other": action.new_code}
    if action.action == ActionKind.RIGHTS and payment > price * _LARGEST_PREMIUM:
        return message("The new shares cost ¥%(price)s, far more than the share price.", **terms)
    if action.action == ActionKind.SPIN_OFF and ratio * payment >= price:
        return message("What is spun off, %(ratio)s shares at ¥%(price)s, is worth more than the whole share.", **terms)
    is_exchange = action.action == ActionKind.MERGER and ratio
    if is_exchange and new_price and are_apart(float(ratio) * new_price, price, _LARGEST_PREMIUM):
        return message("The ratio, %(ratio)s shares of %(other)s for each, does not fit the two prices.", **terms)
    return None
