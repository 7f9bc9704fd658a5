"""Does the index hold what was announced?"""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress

from calculation.holdings import LOADED_HISTORY, Change, ChangeKind
from calculation.levels.gate.candidate import Candidate
from calculation.levels.gate.doubts import Check, Doubt
from calculation.levels.spin_offs import TemporaryHolding, temporary_holdings
from calculation.messages import Refusal, message


def wrong_count(candidate: Candidate) -> Iterator[Doubt]:
    """A number of constituents that the guidebook does not allow, unless it is what the day's notices add up to.

    Two notices that each replace the same stock add up to no change, yet leave one constituent too many.
    Once a close with such a number is out, the following ones are not held for it again.
    """
    situation, day, eve = candidate.situation, candidate.date, candidate.eve
    changes = [change for change in situation.membership.changes if eve and eve.date < change.date <= day]
    if eve and not changes:
        return
    count, allowed = len(situation.membership.stated(day)), _allowed(candidate)
    if allowed is None or count in allowed:
        return
    if eve:
        kinds = Counter(change.kind for change in changes if change.reason.key != LOADED_HISTORY)
        if count == len(situation.membership.stated(eve.date)) + kinds[ChangeKind.ADD] - kinds[ChangeKind.DELETE]:
            return
    cause = message(
        "The index would have %(count)s constituents on %(day)s, where its guidebook allows %(allowed)s, and no "
        "notice says so.",
        count=count,
        day=day,
        allowed=allowed[0] if len(allowed) == 1 else f"{allowed[0]}–{allowed[-1]}",
    )
    codes = tuple(sorted({change.code for change in changes if change.kind != ChangeKind.FACTOR}))
    yield Doubt(day, Check.COUNT.key(count, codes), cause, codes=codes)


def spin_offs_differ(candidate: Candidate) -> Iterator[Doubt]:
    """The level holds a spun-off company on the terms of the action, which must be those of its notice.

    One that no notice names is an overdue change, and is held as such.
    """
    situation, day = candidate.situation, candidate.date
    if not (noticed := situation.membership.temporary):
        return
    announced = situation.membership.held_temporarily(day)
    spun_off = temporary_holdings(candidate.index.levels, situation)
    held = {holding.code: holding for holding in spun_off if holding.first <= day <= holding.last}
    for code in sorted({change.code for change in noticed}):
        if _agrees(held.get(code), announced.get(code)):
            continue
        cause = message("The spin-off of %(code)s on file differs from its notice.", code=code)
        on_file = [holding for holding in spun_off if holding.code == code]
        terms = [(holding.quantity, holding.action.price, holding.first, holding.last) for holding in on_file]
        # Dated alike on each day of the difference, so that one release covers them all.
        first = min(
            [*(change.date for change in noticed if change.code == code), *(holding.first for holding in on_file)]
        )
        yield Doubt(first, Check.UNANNOUNCED.key(code, terms), cause, codes=(code,))


def _agrees(held: TemporaryHolding | None, announced: Change | None) -> bool:
    """A notice may go out before the reference price is known."""
    if held is None or announced is None or announced.holding is None:
        return held is None and announced is None
    price = announced.spin_off and announced.spin_off.price
    return held.quantity == announced.holding.factor and price in {None, held.action.price}


def _allowed(candidate: Candidate) -> range | None:
    """`None` for an index of any size, and before its rules start."""
    with suppress(Refusal):
        return candidate.index.allowed_counts(candidate.edition)
    return None
