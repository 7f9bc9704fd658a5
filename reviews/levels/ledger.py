"""Turning the calculation's adjustments into ledger entries."""

from datetime import date

from calculation.index import Index
from calculation.levels.ledger import Adjustment, Movement
from calculation.levels.sheet import shown
from calculation.levels.spin_offs import TemporaryHolding
from calculation.records import ActionKind
from reviews.core.encoding import to_json
from reviews.indices.models import DecidedChange
from reviews.levels.models import LedgerEntry, LedgerLine


class Ledger:
    def __init__(self, index: Index) -> None:
        self._index = index
        decided = DecidedChange.objects.filter(decision__index=index.slug)
        self._decisions = {
            (day, code): decision for day, code, decision in decided.values_list("date", "code", "decision")
        }
        self._spin_offs = dict(decided.filter(reason__key=ActionKind.SPIN_OFF.value).values_list("code", "decision"))

    def entry(self, day: date, adjustment: Adjustment) -> LedgerEntry:
        lines = self.lines(adjustment)
        return LedgerEntry(
            index=self._index.slug,
            date=day,
            old_sum=shown(adjustment.old_sum),
            new_sum=shown(adjustment.new_sum),
            old_divisor=adjustment.old_divisor,
            new_divisor=adjustment.new_divisor,
            changed_stocks=sum(line.is_change for line in lines),
            decision_id=max((line.decision for line in lines if line.decision), default=None),
            stored_lines=to_json(lines),
        )

    def lines(self, adjustment: Adjustment | None) -> list[LedgerLine]:
        return [self._line(movement) for movement in adjustment.movements] if adjustment else []

    def _line(self, movement: Movement) -> LedgerLine:
        before, after, changes = movement.before, movement.after, movement.changes
        is_temporary = any(isinstance(cause, TemporaryHolding) for cause in movement.causes)
        decision = self._spin_offs.get(movement.code) if is_temporary else None
        return LedgerLine(
            code=movement.code,
            explanations=tuple(movement.explanations),
            old_quantity=shown(before.quantity) if before else None,
            old_price=shown(before.price) if before else None,
            new_quantity=shown(after.quantity) if after else None,
            new_price=shown(after.price) if after else None,
            difference=shown(movement.difference),
            is_change=bool(changes) or is_temporary,
            decision=self._decisions.get((changes[-1].date, movement.code)) if changes else decision,
        )
