"""What a set of changes would do to the weights and the divisor, at one day's prices."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction

from calculation.holdings import Change
from calculation.index import Index
from calculation.levels.positions import Position, at_close, projected, total_value
from calculation.situation import Situation


@dataclass(frozen=True)
class Shift:
    code: str
    before: Position | None
    after: Position | None

    @property
    def weight_change(self) -> Fraction | None:
        before, after = (each.weight if each else Fraction(0) for each in (self.before, self.after))
        return None if before is None or after is None else after - before


@dataclass(frozen=True)
class ProForma:
    """`turnover` is one-way: the share of the index that a tracker sells, and buys back in other stocks."""

    shifts: tuple[Shift, ...]
    old_sum: Fraction | None
    new_sum: Fraction | None
    turnover: Fraction | None
    old_divisor: Decimal | None
    new_divisor: Decimal | None


def pro_forma(
    index: Index, situation: Situation, changes: Sequence[Change], priced_on: date, divisor: Decimal | None
) -> ProForma:
    """The eve of the first change against the open after the last, both at the closing prices of `priced_on`.

    `situation` lacks `changes`. `divisor` is that of `priced_on`, if it is known.
    """
    first, last = min(change.date for change in changes), max(change.date for change in changes)
    before = projected(index, situation, situation.calendar.previous(first), priced_on)
    after = projected(index, situation.with_changes(changes), last, priced_on)
    old, new = ({each.code: each for each in side} for side in (before, after))
    shifts = tuple(Shift(code, old.get(code), new.get(code)) for code in sorted(old.keys() | new.keys()))
    moves = [abs(move) for each in shifts if (move := each.weight_change) is not None]
    turnover = sum(moves, Fraction(0)) / 2 if len(moves) == len(shifts) else None
    closing = total_value(at_close(index, situation, priced_on))
    sums = total_value(before), total_value(after)
    old_divisor, new_divisor = (
        index.levels.carry(divisor, closing, total, situation.edition(last)) if divisor and closing and total else None
        for total in sums
    )
    return ProForma(shifts, *sums, turnover, old_divisor, new_divisor)
