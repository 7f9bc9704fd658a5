"""Each price against the stock's one before, a month at a time."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from functools import reduce
from itertools import compress

import numpy as np

from calculation.facts import Facts, ex_rights_price
from calculation.messages import Message, message
from calculation.prices import Matrix
from calculation.records import Action, ActionKind
from reviews.market.blocks import Grid
from reviews.market.checks.figures import quoted
from reviews.market.checks.restatements import is_visible_split
from reviews.market.importing.prices import shown
from reviews.market.suspicions import Doubt, Suspicion

# Daily price limits keep all but penny stocks inside these.
_RISE, _FALL = 1.5, 0.7
_ROUNDING = 1.001
_WRONG_SCALE = 50
_USUAL_SPLITS = (1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 10, 15, 20, 25)
_NEAR = math.log(1.08)
# Over a longer pause, only a change of scale is a surprise.
_RECENT_DAYS = 14
# In a month with more moves than this, each stock keeps only its first few.
_MOST_IN_A_MONTH, _MOST_OF_A_STOCK = 500, 2
_FULL_MARKET = 20


@dataclass(frozen=True)
class Move:
    code: str
    since: date
    before: float
    day: date
    price: float

    @property
    def message(self) -> Message:
        return message(
            "%(code)s goes from %(before)s on %(since)s to %(price)s on %(day)s.",
            code=self.code,
            before=shown(self.before),
            since=self.since,
            price=shown(self.price),
            day=self.day,
        )


def price_moves(facts: Facts, previous: Grid, grid: Grid) -> list[Suspicion]:
    """The warnings about one month. `previous` is the stored month before it."""
    judged = (_judge(facts, move) for move in _notable_moves(facts, previous, grid))
    return [*filter(None, judged), *_thin_days(facts, grid)]


def _notable_moves(facts: Facts, previous: Grid, grid: Grid) -> Iterator[Move]:
    """The large moves, and the moves across a split, which ought to be large."""
    if not grid.days:
        return
    days, column_of = previous.days + grid.days, {code: column for column, code in enumerate(grid.codes)}
    prices = np.vstack([_on_codes(previous, column_of), grid.panel.price])
    splits = [each for each in facts.actions if days[0] < each.date <= days[-1] and is_visible_split(each)]
    # Nearly every stock stays within a range that leaves no room for a large move.
    suspect = np.fmin.reduce(prices) < np.fmax.reduce(prices) * max(_FALL, 1 / _RISE) * _ROUNDING
    suspect[[column_of[each.code] for each in splits if each.code in column_of]] = True
    prices, codes = prices[:, suspect], list(compress(grid.codes, suspect.tolist()))
    row_numbers = np.arange(len(days), dtype=np.int8)[:, None]
    latest_row = np.maximum.accumulate(np.where(np.isnan(prices), 0, row_numbers), axis=0)
    start = max(len(previous.days), 1)
    earlier_row = latest_row[start - 1 : -1]
    ratios = prices[start:] / np.take_along_axis(prices, earlier_row, axis=0)
    day_numbers = np.array([day.toordinal() for day in days])
    is_recent = day_numbers[start:, None] - day_numbers[earlier_row] <= _RECENT_DAYS
    notable = is_recent & ((ratios > _RISE) | (ratios < _FALL)) | (ratios > _WRONG_SCALE) | (ratios < 1 / _WRONG_SCALE)
    for split in splits:
        if split.code in column_of:
            column, ex_date = codes.index(split.code), split.date.toordinal()
            across = (day_numbers[earlier_row[:, column]] < ex_date) & (ex_date <= day_numbers[start:])
            notable[:, column] |= across & is_recent[:, column] & ~np.isnan(ratios[:, column])
    if notable.sum() > _MOST_IN_A_MONTH:
        notable &= notable.cumsum(axis=0) <= _MOST_OF_A_STOCK
    for row, column in np.argwhere(notable):
        then, now = earlier_row[row, column], start + row
        yield Move(codes[column], days[then], prices[then, column], days[now], prices[now, column])


def _judge(facts: Facts, move: Move) -> Suspicion | None:
    actions = [each for each in facts.actions_of(move.code) if move.since < each.date <= move.day]
    expected = reduce(ex_rights_price, actions, Fraction(move.before))
    surprise = move.price / float(expected) if expected > 0 else math.inf
    rise = move.price / move.before
    is_flat = _FALL <= rise <= _RISE and abs(math.log(rise)) < abs(math.log(surprise)) / 2
    if is_flat and any(map(is_visible_split, actions)):
        text = message("%(move)s That spans a split, so its earlier prices seem to be adjusted.", move=move.message)
        return Suspicion(Doubt.ADJUSTED_PRICES, text, move.code, last=move.since)
    if _FALL <= surprise <= _RISE:
        return None
    doubt, text = _explain(move) if expected == move.before else _blame(move, actions)
    return Suspicion(doubt, text, move.code, move.since, move.day)


def _explain(move: Move) -> tuple[Doubt, Message]:
    """For a move that no action on file accounts for."""
    if _is_in_another_unit(move):
        return Doubt.WRONG_SCALE, message("%(move)s One of the two seems to be in another unit.", move=move.message)
    if ratio := _fitting_split(move):
        text = message("%(move)s That fits a split of %(ratio)s for 1.", move=move.message, ratio=ratio)
        return Doubt.MISSING_SPLIT, text
    return Doubt.IMPLAUSIBLE_MOVE, move.message


def _blame(move: Move, actions: list[Action]) -> tuple[Doubt, Message]:
    """For a move across actions whose terms give another price."""
    splits = ", ".join(quoted(action.ratio) for action in actions if action.action == ActionKind.SPLIT and action.ratio)
    if splits and (ratio := _fitting_split(move)):
        text = message(
            "%(move)s The split on file, %(splits)s, does not fit; the prices fit %(ratio)s for 1.",
            move=move.message,
            splits=splits,
            ratio=ratio,
        )
    else:
        text = message("%(move)s The terms of the action on file do not fit.", move=move.message)
    return Doubt.IMPLAUSIBLE_TERMS, text


def _is_in_another_unit(move: Move) -> bool:
    return max(move.price, move.before) > min(move.price, move.before) * _WRONG_SCALE


def _fitting_split(move: Move) -> str | None:
    """The usual ratio that would explain the move, if there is one."""
    size, is_rise = abs(math.log(move.price / move.before)), move.price > move.before
    usual = min(_USUAL_SPLITS, key=lambda ratio: abs(size - math.log(ratio)))
    if abs(size - math.log(usual)) > _NEAR or (is_rise and usual < 2):
        return None
    return f"{1 / usual if is_rise else usual:.4g}"


def _thin_days(facts: Facts, grid: Grid) -> Iterator[Suspicion]:
    """Days that the main feed lacks, though some other file has a few prices for them."""
    counts = (~np.isnan(grid.panel.price)).sum(axis=1)
    usual = int(np.median(counts)) if grid.days else 0
    for day, count in zip(grid.days, counts, strict=True):
        if usual >= _FULL_MARKET and count < usual / 2 and facts.calendar.is_business_day(day):
            text = message("Far fewer stocks than usual have a price on %(day)s: %(count)s.", day=day, count=count)
            yield Suspicion(Doubt.MISSING_DAYS, text, first=day, last=day)


def _on_codes(grid: Grid, column_of: dict[str, int]) -> Matrix:
    if grid.codes == tuple(column_of):
        return grid.panel.price
    shared = [column for column, code in enumerate(grid.codes) if code in column_of]
    prices = np.full((len(grid.days), len(column_of)), np.nan)
    prices[:, [column_of[grid.codes[column]] for column in shared]] = grid.panel.price[:, shared]
    return prices
