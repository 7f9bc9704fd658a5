"""Does an action or a notice explain each large change in a stock's index shares?"""

from collections.abc import Iterator
from datetime import date
from fractions import Fraction

from calculation.facts import Facts
from calculation.holdings import Holding
from calculation.levels.gate.candidate import Candidate, Eve
from calculation.levels.gate.doubts import Check, Doubt
from calculation.levels.gate.parameters import QUANTITY_MULTIPLE, WEIGHT_SHIFT
from calculation.levels.gate.wording import amount, percent
from calculation.messages import message
from calculation.records import ActionKind
from calculation.situation import Situation
from calculation.topix_transition import Transition


def quantity_jumps(candidate: Candidate) -> Iterator[Doubt]:
    """Compare each quantity with the one that the day's holding had on the eve, carried through the day's actions.

    The holding is the day's on both sides, so what a notice changes cancels out, and a notice or an action excuses
    no more than it explains. The eve's side reads the facts as they were published, so back-dating hides nothing.
    No close has vouched for an addition's shares, so its weight is also compared with the one behind its notice.

    A scheduled step of TOPIX's transition may halve a stock's index shares. It excuses no shift of weight, because the
    stocks that are phased out are small, and one person can put any stock on the schedule.
    """
    rules, eve = candidate.index.levels, candidate.eve
    if eve is None or not rules.follows_share_counts:
        return
    then = eve.published.situation if eve.published else candidate.situation
    if not (codes := _may_have_changed(candidate, then.facts)):
        return
    holdings = candidate.situation.holdings(candidate.date)
    for column, code in enumerate(candidate.trading.codes):
        if code not in codes or code not in holdings:
            continue
        quantity = Fraction(rules.quantity(candidate.situation, holdings[code], candidate.date) or 0)
        expected = _expected(candidate, eve, then, holdings[code], quantity)
        jump = None
        if expected is not None and expected != quantity:
            stepped = expected * _transition_step(candidate, eve, then.facts, code)
            limit = Fraction(candidate.edition[QUANTITY_MULTIPLE])
            is_multiple = max(quantity, stepped) >= min(quantity, stepped) * limit
            jump = _jump(candidate, column, quantity, expected, is_multiple=is_multiple)
        if jump is None and not eve.trading.is_held[column]:
            jump = _jump(candidate, column, quantity, _as_announced(candidate, holdings[code]))
        if jump:
            yield jump


def _jump(
    candidate: Candidate, column: int, quantity: Fraction, expected: Fraction | None, *, is_multiple: bool = False
) -> Doubt | None:
    if expected is None or expected == quantity:
        return None
    trading, code = candidate.trading, candidate.trading.codes[column]
    total, price = float(trading.quantities @ trading.base_prices), trading.base_prices[column]
    if not price and candidate.eve:
        price = candidate.eve.trading.prices[column]
    value, expected_value = float(quantity) * price, float(expected) * price
    weight, expected_weight = value / total, expected_value / (total - value + expected_value)
    if not (is_multiple or candidate.exceeds(weight - expected_weight, WEIGHT_SHIFT)):
        return None
    cause = message(
        "The index shares of %(code)s go from %(before)s to %(after)s, and its weight from %(old_weight)s%% "
        "to %(new_weight)s%%. No corporate action or notice explains it.",
        code=code,
        before=amount(expected),
        after=amount(quantity),
        old_weight=percent(expected_weight),
        new_weight=percent(weight),
    )
    return Doubt(candidate.date, Check.QUANTITY.key(code, expected, quantity), cause, codes=(code,))


def _as_announced(candidate: Candidate, holding: Holding) -> Fraction | None:
    """An addition's quantity on the facts behind its notice, carried through the actions that have come since."""
    code, day = holding.code, candidate.date
    notice = candidate.records.addition(code, day)
    if notice is None or not (quantity := candidate.index.levels.quantity(notice.situation, holding, day)):
        return None
    growth = candidate.situation.facts.share_growth(code, notice.date, day)
    growth_foreseen = notice.situation.facts.share_growth(code, notice.date, day)
    return Fraction(quantity) * Fraction(growth) / Fraction(growth_foreseen)


def _may_have_changed(candidate: Candidate, then: Facts) -> set[str]:
    adjustment, now = candidate.trading.close.adjustment, candidate.situation.facts
    codes = {movement.code for movement in adjustment.movements} if adjustment else set()
    if then.shares is not now.shares or then.actions is not now.actions:
        codes.update(
            code
            for code in candidate.trading.codes
            if (then.shares_of(code), then.actions_of(code)) != (now.shares_of(code), now.actions_of(code))
        )
    return codes


def _expected(candidate: Candidate, eve: Eve, then: Situation, holding: Holding, quantity: Fraction) -> Fraction | None:
    """The explained quantity that is nearest to `quantity`; `None` if there is nothing to compare with."""
    rules, facts, day = candidate.index.levels, candidate.situation.facts, candidate.date
    if not (before := rules.quantity(then, holding, eve.date)):
        return None
    least = Fraction(before) * Fraction(facts.share_growth(holding.code, eve.date, day))
    growth = _growth_by_merger(facts, holding.code, eve.date, day)
    return max(least, quantity if growth is None else min(quantity, least * (1 + growth)))


def _transition_step(candidate: Candidate, eve: Eve, then: Facts, code: str) -> Fraction:
    """The ratio of the stock's transition factors, if both are the schedule's for their days. Otherwise 1."""
    before = then.share_factor(code, eve.date, "transition_factor")
    after = candidate.situation.facts.share_factor(code, candidate.date, "transition_factor")
    if before == after:
        return Fraction(1)
    transition, calendar = Transition.of(candidate.edition), candidate.situation.calendar
    if (before, after) != (transition.factor_on(calendar, eve.date), transition.factor_on(calendar, candidate.date)):
        return Fraction(1)
    return Fraction(after) / Fraction(before)


def _growth_by_merger(facts: Facts, code: str, eve: date, day: date) -> Fraction | None:
    """The share of its count that a company may have issued for others since that count; `None` if it is unknown."""
    counted_on = max((row.date for row in facts.shares_of(code) if row.shares and row.date <= eve), default=eve)
    growth = Fraction(0)
    for action in facts.actions:
        if action.new_code != code or action.action == ActionKind.SPIN_OFF or not counted_on < action.date <= day:
            continue
        absorbed, own = facts.share_count(action.code, action.date), facts.share_count(code, eve)
        if not (action.ratio and absorbed and own):
            return None
        growth += Fraction(absorbed) * Fraction(action.ratio) / Fraction(own)
    return growth
