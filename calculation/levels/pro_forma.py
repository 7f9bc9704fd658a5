"""What a set of changes would do to the weights and the divisor, at one day's prices."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction

from calculation.holdings import Change
from calculation.index import Index
from calculation.levels.positions import Position, at_close, at_open, total_value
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

    effective_date: date
    shifts: tuple[Shift, ...]
    old_sum: Fraction | None
    new_sum: Fraction | None
    turnover: Fraction | None

    def divisor(self, index: Index, situation: Situation, current: Decimal, closing_sum: Fraction) -> Decimal | None:
        """The divisor that carries the close of `current` and `closing_sum` into the new list."""
        edition = situation.edition(self.effective_date)
        return index.levels.carry(current, closing_sum, self.new_sum, edition) if self.new_sum else None


def pro_forma(index: Index, situation: Situation, changes: Sequence[Change]) -> ProForma:
    """`situation` lacks `changes`. It compares the close before the first change with the open after the last.

    While those days lie ahead, the latest prices stand in, taken through the corporate actions on file.
    """
    first, day = min(change.date for change in changes), max(change.date for change in changes)
    before = at_close(index, situation, situation.calendar.previous(first))
    after = at_open(index, situation.with_changes(changes), day)
    old, new = ({each.code: each for each in side} for side in (before, after))
    shifts = tuple(Shift(code, old.get(code), new.get(code)) for code in sorted(old.keys() | new.keys()))
    moves = [abs(move) for each in shifts if (move := each.weight_change) is not None]
    turnover = sum(moves, Fraction(0)) / 2 if len(moves) == len(shifts) else None
    return ProForma(day, shifts, total_value(before), total_value(after), turnover)
