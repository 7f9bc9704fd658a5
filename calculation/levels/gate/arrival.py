"""Have the day's prices arrived, whole and final?"""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

import numpy as np

from calculation.facts import Facts
from calculation.levels.gate.candidate import Candidate
from calculation.levels.gate.doubts import Check, Doubt
from calculation.levels.gate.parameters import MISSING_WEIGHT
from calculation.levels.gate.wording import percent
from calculation.levels.parameters import LEAST_TRADED
from calculation.messages import message
from calculation.reviewing.figures import listing
from calculation.rounding import round_half_up


def no_prices(day: date) -> Doubt:
    cause = message("There are no prices for %(day)s, which is a business day.", day=day)
    return Doubt(day, Check.NO_PRICES.value, cause)


def gap(candidate: Candidate) -> Iterator[Doubt]:
    if not (candidate.trading.is_priced or candidate.situation.calendar.is_halt(candidate.date)):
        yield no_prices(candidate.date)


def few_trades(candidate: Candidate) -> Iterator[Doubt]:
    day, traded = candidate.date, candidate.trading.close.traded
    if candidate.eve and candidate.trading.is_priced and traded < candidate.edition[LEAST_TRADED]:
        share = round_half_up(traded * 100, Decimal(1))
        cause = message("Only %(percent)s%% of the constituents have a price for %(day)s.", percent=share, day=day)
        yield Doubt(day, Check.FEW_TRADES.value, cause)


def market_open(candidate: Candidate) -> Iterator[Doubt]:
    """No close goes out while the market trades, not even one at base prices."""
    day, records, priced = candidate.date, candidate.records, candidate.codes_of(candidate.trading.has_price)
    early = tuple(sorted(set(priced).intersection(records.early_prices.get(day, ()))))
    is_still_trading = records.still_trading == day
    if is_still_trading:
        early = priced
    if early or is_still_trading:
        cause = message(
            "Prices for %(day)s were imported before the market closed (constituents: %(count)s).",
            day=day,
            count=len(early),
        )
        yield Doubt(day, Check.MARKET_OPEN.key(early, candidate.reading.level), cause, codes=early)


def incomplete(candidate: Candidate) -> Iterator[Doubt]:
    """Constituents that had a row on the last day with prices, and have none now.

    A row without a price says that the stock did not trade, and a delisted stock is not expected to have one.
    """
    trading, facts, day = candidate.trading, candidate.situation.facts, candidate.date
    unpriced = candidate.codes_of(trading.is_held & ~trading.has_price)
    if not (unpriced and candidate.eve and trading.is_priced):
        return
    before = _last_priced_day(facts, candidate.eve.date)
    dropped = facts.prices.codes_with_row(before) - facts.prices.codes_with_row(day)
    missing = tuple(code for code in unpriced if code in dropped and not _is_delisted(facts, code, day))
    weight = float(candidate.weights[np.isin(trading.codes, missing)].sum())
    if candidate.exceeds(weight, MISSING_WEIGHT):
        cause = message(
            "Constituents that weigh %(weight)s%% together had a row the day before, and have none for %(day)s: "
            "%(codes)s.",
            weight=percent(weight),
            day=day,
            codes=listing(missing),
        )
        yield Doubt(day, Check.INCOMPLETE.key(missing), cause, codes=missing)


def _last_priced_day(facts: Facts, eve: date) -> date:
    """The eve, unless it was a halt or was released without prices."""
    return max(facts.prices.days(eve, eve) or facts.prices.days(last=eve), default=eve)


def _is_delisted(facts: Facts, code: str, day: date) -> bool:
    return facts.profile(code, day) is not None and not facts.is_listed(code, day)
