"""Why a divisor or base market value moved."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from calculation.holdings import Change, ChangeKind
from calculation.levels.agenda import Cause
from calculation.levels.spin_offs import TemporaryHolding
from calculation.messages import Message, message
from calculation.records import Action, ActionKind, ShareRecord
from calculation.rounding import plain

_CHANGES = {
    ChangeKind.ADD: message("Added to the index"),
    ChangeKind.DELETE: message("Deleted from the index"),
    ChangeKind.FACTOR: message("Factor revised"),
}


@dataclass(frozen=True, slots=True)
class Stake:
    quantity: Decimal
    price: Fraction

    @property
    def value(self) -> Fraction:
        return Fraction(self.quantity) * self.price


@dataclass(frozen=True, slots=True)
class Movement:
    """One stock's part in an adjustment: its stake at the previous close and at the open, where it has one."""

    code: str
    before: Stake | None
    after: Stake | None
    causes: tuple[Cause, ...]

    @property
    def difference(self) -> Fraction:
        return (self.after.value if self.after else Fraction(0)) - (self.before.value if self.before else 0)

    @property
    def changes(self) -> list[Change]:
        return [cause for cause in self.causes if isinstance(cause, Change)]

    @property
    def explanations(self) -> list[Message]:
        explained = (self._explain(cause) for cause in self.causes)
        return [each for each in explained if each]

    def _explain(self, cause: Cause) -> Message | None:
        match cause:
            case Change():
                return _CHANGES[cause.kind]
            case Action():
                return _explain_action(cause)
            case ShareRecord():
                return message("Share count or free float updated")
            case TemporaryHolding() if self.after:
                return message("Spun off from %(code)s and held until it lists", code=cause.action.code)
            case TemporaryHolding():
                return message("Spun-off company removed after its listing")
            case _:
                return message("New rule edition")


@dataclass(frozen=True)
class Adjustment:
    """The move from the previous closing sum to the sum of the day's base prices."""

    old_sum: Fraction
    new_sum: Fraction
    old_divisor: Decimal
    new_divisor: Decimal
    movements: tuple[Movement, ...]


def _explain_action(action: Action) -> Message | None:
    ratio, price = (plain(number or Decimal(0)) for number in (action.ratio, action.price))
    match action.action:
        case ActionKind.SPLIT:
            return message("Split: %(ratio)s new shares per old", ratio=ratio)
        case ActionKind.RIGHTS:
            return message("Rights issue: %(ratio)s per share at ¥%(price)s", ratio=ratio, price=price)
        case ActionKind.SPIN_OFF:
            return message("Spin-off: %(ratio)s per share at ¥%(price)s", ratio=ratio, price=price)
        case _:
            return None
