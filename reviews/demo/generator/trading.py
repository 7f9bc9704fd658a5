"""Every day's trading: the random walks, bent to follow the story."""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from calculation.facts import ex_rights_price
from calculation.records import Action, ActionKind
from reviews.demo.generator import cast
from reviews.demo.generator.companies import Company
from reviews.demo.generator.dates import CALENDAR, LAST_DAY, LIVE_BASE_DATE, OPENING, PAST_BASE_DATE
from reviews.demo.generator.story import LISTING_DAYS, PRICE_SHOCKS
from reviews.demo.generator.walks import Matrix, daily_bars, walk_prices, walk_values

# Prices as a share of the rest of the Nikkei 225's sum. The giant is over the cap at both reviews, and the two
# entrants are too dear for a factor of 1.
_SHARES_OF_THE_SUM = {
    cast.GIANT: {OPENING: 0.0168, PAST_BASE_DATE: 0.0203, LIVE_BASE_DATE: 0.0222},
    cast.CLIMBER: {PAST_BASE_DATE: 0.0202},
    cast.DEBUTANT: {LISTING_DAYS[cast.DEBUTANT]: 0.009, LIVE_BASE_DATE: 0.0151},
}
_MERGER_PREMIUM = 1.12


@dataclass(frozen=True, eq=False)
class Trading:
    """Each matrix has a row for each day and a column for each company."""

    days: list[date]
    codes: list[str]
    bars: dict[str, NDArray[np.int32]]
    listed: NDArray[np.bool_]

    def close(self, place: int, day: date) -> int:
        return int(self.bars["close"][self.days.index(day), place])

    def table(self, after: date, through: date) -> pa.Table:
        """The rows of the prices table, by day and code."""
        span = slice(bisect_right(self.days, after), bisect_right(self.days, through))
        by_code = np.argsort(self.codes)
        listed = self.listed[span, by_code]
        rows, columns = np.nonzero(listed)
        bars = {name: matrix[span, by_code][listed] for name, matrix in self.bars.items()}
        return pa.table(
            {
                "date": np.array(self.days[span], dtype="datetime64[D]")[rows],
                "code": pa.array(sorted(self.codes)).take(columns),
                **bars,
                "value": (bars["high"] + bars["low"]).astype(np.int64) * bars["volume"] // 2,
            }
        )


def trade(
    companies: list[Company],
    actions: list[Action],
    factors: Mapping[int, Decimal],
    since: date,
    rng: np.random.Generator,
) -> Trading:
    """`factors` are the Nikkei 225's on the day of the takeover, by place."""
    days = CALENDAR.business_days(since, LAST_DAY)
    codes = [company.code for company in companies]
    closes = walk_prices(companies, len(days), days.index(OPENING), rng)
    _steer(closes, days, factors)
    for part, day, fall in PRICE_SHOCKS:
        closes[days.index(day) :, part.place] *= fall
    listed = np.ones(closes.shape, dtype=bool)
    for part, day in LISTING_DAYS.items():
        listed[: days.index(day), part.place] = False
    place_of = {code: place for place, code in enumerate(codes)}
    for action in actions:
        _follow(action, closes, days, place_of)
        if action.delists:
            listed[days.index(action.date) :, place_of[action.code]] = False
    return Trading(days, codes, daily_bars(closes, walk_values(companies, len(days), rng), rng), listed)


def _steer(closes: Matrix, days: list[date], factors: Mapping[int, Decimal]) -> None:
    others = [place for place in factors if place != cast.GIANT.place]
    sums = closes[:, others] @ np.array([float(factors[place]) for place in others])
    for part, shares in _SHARES_OF_THE_SUM.items():
        rows = [days.index(day) for day in shares]
        errors = np.log(np.array(list(shares.values())) * sums[rows] / closes[rows, part.place])
        closes[:, part.place] *= np.exp(np.interp(np.arange(len(days)), rows, errors))


def _follow(action: Action, closes: Matrix, days: list[date], place_of: Mapping[str, int]) -> None:
    own, row, ratio = closes[:, place_of[action.code]], days.index(action.date), float(action.ratio or 1)
    eve = Fraction(float(own[row - 1]))
    own[row:] *= float(ex_rights_price(eve, action) / eve)
    if action.new_code is None:
        return
    other = closes[:, place_of[action.new_code]]
    if action.action == ActionKind.MERGER:
        agreed = bisect_left(days, action.announced_on or action.date) + 1
        own *= other[agreed] * ratio / _MERGER_PREMIUM / own[agreed]
        own[agreed:] = other[agreed:] * ratio
    else:
        starts_at = float(action.price) if action.price else float(eve) / ratio
        other *= starts_at / other[row - 1]
