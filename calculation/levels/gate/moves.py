"""Can the day's moves be believed?"""

from collections.abc import Iterator

import numpy as np

from calculation.levels.gate.candidate import Candidate, ratio
from calculation.levels.gate.doubts import Check, Doubt
from calculation.levels.gate.parameters import (
    INDEX_MOVE,
    JOINT_EFFECT,
    MATERIAL_EFFECT,
    OVERNIGHT_MOVE,
    STOCK_MOVE_GAP,
)
from calculation.levels.gate.wording import HUNDREDTH, amount, signed_percent
from calculation.levels.parameters import LEVEL_PLACES, unit
from calculation.messages import message
from calculation.reviewing.figures import listing
from calculation.rounding import plain, round_half_up


def implausible_prices(candidate: Candidate) -> Iterator[Doubt]:
    for jump in candidate.trading.close.jumps:
        price, base = plain(jump.price), plain(round_half_up(jump.base_price, HUNDREDTH))
        cause = message(
            "%(code)s moved from ¥%(base)s to ¥%(price)s on %(day)s, and no corporate action on file explains it.",
            code=jump.code,
            base=base,
            price=price,
            day=candidate.date,
        )
        key = f"{Check.IMPLAUSIBLE_PRICE}:{jump.code}:{base}:{price}"
        yield Doubt(candidate.date, key, cause, codes=(jump.code,))


def stocks_that_stand_out(candidate: Candidate) -> Iterator[Doubt]:
    """Each stock that moves the index by its gap from the median, and then all the lesser ones together."""
    if candidate.publisher_agrees:
        return
    trading, gaps = candidate.trading, candidate.moves - candidate.median_move
    # A stock without a price moves only if the price that it carries has been rewritten.
    stands_out = (trading.has_price | (candidate.moves != 0)) & candidate.where_exceeds(gaps, STOCK_MOVE_GAP)
    effects = gaps * candidate.weights
    is_material = stands_out & candidate.where_exceeds(effects, MATERIAL_EFFECT)
    # A price that is implausible by itself is held for that, and needs no second hold.
    implausible = {jump.code for jump in trading.close.jumps}
    for column in np.flatnonzero(is_material).tolist():
        if (code := trading.codes[column]) in implausible:
            continue
        base, price = amount(candidate.base_prices[column]), amount(trading.prices[column])
        cause = message(
            "%(code)s moved %(move)s%%, from ¥%(base)s to ¥%(price)s, against a median of %(median)s%%. "
            "The difference moves the index by %(effect)s%%.",
            code=code,
            move=signed_percent(candidate.moves[column]),
            base=base,
            price=price,
            median=signed_percent(candidate.median_move),
            effect=signed_percent(effects[column]),
        )
        yield Doubt(candidate.date, Check.STOCK_MOVE.key(code, base, price), cause, codes=(code,))
    lesser = stands_out & ~is_material
    if candidate.exceeds(effect := float(effects[lesser].sum()), JOINT_EFFECT):
        codes = candidate.codes_of(lesser)
        cause = message(
            "Stocks that moved far from the median of %(median)s%% together move the index by %(effect)s%%: %(codes)s.",
            median=signed_percent(candidate.median_move),
            effect=signed_percent(effect),
            codes=listing(codes),
        )
        yield Doubt(candidate.date, Check.INDEX_MOVE.key(codes, signed_percent(effect)), cause, codes=codes)


def actions_not_priced(candidate: Candidate) -> Iterator[Doubt]:
    """Stocks that went ex, but closed nearer to yesterday's price than to their base price.

    A false corporate action moves the level by the whole adjustment, and can be small enough not to stand out.
    """
    if candidate.eve is None or candidate.publisher_agrees:
        return
    trading, before, base = candidate.trading, candidate.eve.prices, candidate.base_prices
    went_ex = trading.has_price & candidate.eve.trading.is_held & ~np.isclose(before, base, rtol=1e-9)
    is_unpriced = went_ex & (np.abs(trading.prices - before) < np.abs(trading.prices - base))
    effects = (ratio(before, base) - 1) * candidate.weights
    if candidate.exceeds(effect := float(effects[is_unpriced].sum()), MATERIAL_EFFECT):
        codes = candidate.codes_of(is_unpriced)
        cause = message(
            "The prices of %(codes)s do not show the corporate action on file for %(day)s. "
            "If it is wrong, the level is off by %(effect)s%%.",
            codes=listing(codes),
            day=candidate.date,
            effect=signed_percent(effect),
        )
        yield Doubt(candidate.date, Check.ACTION_NOT_PRICED.key(codes, signed_percent(effect)), cause, codes=codes)


def index_move(candidate: Candidate) -> Iterator[Doubt]:
    """A fault that moves all prices alike leaves no stock to stand out.

    Only the day's prices count. A step that comes from past data has its own hold, and needs no second release.
    """
    if candidate.eve is None or candidate.publisher_agrees:
        return
    before, level = candidate.eve.reading.level, candidate.reading.level
    if before and candidate.exceeds(float(candidate.weights @ candidate.moves), INDEX_MOVE):
        cause = message(
            "The level moves %(move)s%%, from %(before)s to %(level)s.",
            move=signed_percent(float(level / before - 1)),
            before=f"{before:,f}",
            level=f"{level:,f}",
        )
        yield Doubt(candidate.date, Check.INDEX_MOVE.key(before, level), cause)


def overnight_move(candidate: Candidate) -> Iterator[Doubt]:
    """With unchanged prices no level moves, beyond rounding."""
    if candidate.eve is None or (opened := candidate.trading.open) is None:
        return
    before = candidate.eve.trading.close.reading.level
    level = candidate.index.levels.level(opened.total, opened.divisor, candidate.edition)
    if abs(level - before) > unit(candidate.edition[LEVEL_PLACES]) + before * candidate.edition[OVERNIGHT_MOVE]:
        cause = message(
            "At unchanged prices the level would move from %(before)s to %(level)s.",
            before=f"{before:,f}",
            level=f"{level:,f}",
        )
        yield Doubt(candidate.date, Check.OVERNIGHT_MOVE.key(before, level), cause)
