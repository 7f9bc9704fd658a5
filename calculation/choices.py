"""The discretion that a guidebook leaves to staff: what a rule offers, and what staff chose."""

from dataclasses import dataclass, field
from enum import StrEnum

from calculation.messages import Message, message


class InputKind(StrEnum):
    STOCK = "stock"
    DATE = "date"
    NUMBER = "number"
    SELECT = "select"


@dataclass(frozen=True)
class Input:
    """One thing to ask. `among` lists the values of a `SELECT`, or narrows a `STOCK`, each with its label."""

    name: str
    label: Message
    kind: InputKind
    among: tuple[tuple[str, Message], ...] = ()
    required: bool = True


@dataclass(frozen=True)
class Option:
    """A decision open to staff, about the stock `code` or, without one, about the whole proposal."""

    key: str
    label: Message
    clause: str
    code: str = ""
    inputs: tuple[Input, ...] = ()
    help: Message | None = None


@dataclass(frozen=True)
class Choice:
    """An option taken. `values` holds its inputs as text, and `note` the staff's reason, which is private.

    `label` is the option's, for readers: the rule may not offer it a second time.
    """

    option: str
    code: str = ""
    values: dict[str, str] = field(default_factory=dict)
    note: str = ""
    label: Message | None = None


DATE = Input("date", message("Effective date"), InputKind.DATE)
MOVE_DATE = "move_date"


def move_date(clause: str = "") -> Option:
    """The option that every proposal offers."""
    return Option(MOVE_DATE, message("Move the effective date"), clause, inputs=(DATE,))
