"""The open that follows a close, from that close's divisor alone."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from calculation.index import Index
from calculation.levels.agenda import Agenda
from calculation.levels.calculator import opening_of
from calculation.levels.ledger import Adjustment, Movement, Stake
from calculation.levels.positions import at_close, at_open, stakes_of, total_value
from calculation.situation import Situation


@dataclass(frozen=True)
class NextOpen:
    """`stakes` are the constituents at their base prices. Without a move, `adjustment` keeps the divisor."""

    date: date
    stakes: dict[str, Stake]
    adjustment: Adjustment

    @property
    def divisor(self) -> Decimal:
        return self.adjustment.new_divisor


def next_open(index: Index, situation: Situation, closed_on: date, divisor: Decimal) -> NextOpen | None:
    """What the calculator would open with, or `None` while a constituent lacks a price or a share count."""
    day = situation.calendar.next(closed_on)
    closing, opening = at_close(index, situation, closed_on), at_open(index, situation, day)
    old_sum, new_sum = total_value(closing), total_value(opening)
    if not (old_sum and new_sum):
        return None
    before, after = stakes_of(closing), stakes_of(opening)
    movements = tuple(
        Movement(code, before.get(code), after.get(code), tuple(causes))
        for code, causes in Agenda(index.levels, situation, opening_of(index, situation)).causes(day).items()
        if before.get(code) != after.get(code)
    )
    carried = index.levels.carry(divisor, old_sum, new_sum, situation.edition(day))
    return NextOpen(day, after, Adjustment(old_sum, new_sum, divisor, carried, movements))
