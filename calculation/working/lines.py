"""A working as data, which a page can show without knowing the index.

A rule yields its lines while it has the figures in hand. A working is stored with its outcome, but is no part of what
is digested, approved or compared: rewording one changes nobody's check.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from enum import StrEnum, auto
from typing import Self

from calculation.messages import Message
from calculation.parameters import Basis


class Origin(StrEnum):
    """A table of market data, or the index's own record of what it holds."""

    PRICES = auto()
    SECURITIES = auto()
    SHARES = auto()
    ACTIONS = auto()
    DIVIDENDS = auto()
    HOLDINGS = auto()


@dataclass(frozen=True)
class Source:
    """The rows of `origin` about `code`, or about every stock, dated from `first` to `last`."""

    origin: Origin
    code: str
    first: date
    last: date

    @classmethod
    def on(cls, origin: Origin, code: str, day: date) -> Self:
        return cls(origin, code, day, day)


@dataclass(frozen=True)
class Figure:
    """An input that was read from `sources`."""

    label: Message
    value: Message | str
    sources: tuple[Source, ...] = ()


@dataclass(frozen=True)
class Cited:
    """A designation, corporate action or classification that causes the change, by its ref."""

    ref: str


@dataclass(frozen=True)
class RuleValue:
    """A parameter's value in the edition that applied, with that value's source and basis."""

    label: Message
    value: str
    source: str
    basis: Basis


@dataclass(frozen=True)
class Dating:
    """How a date follows. `days` are the business days that were counted, if any."""

    text: Message
    days: tuple[date, ...] = ()


@dataclass(frozen=True)
class Interpretation:
    """How the office reads a clause, and on what basis."""

    text: Message
    basis: Basis = Basis.GUIDEBOOK


# A bare message is a step of the calculation, with its numbers.
Line = Figure | Cited | RuleValue | Dating | Interpretation | Message


@dataclass(frozen=True)
class Working:
    """The working of an outcome's changes to one stock."""

    code: str
    causes: tuple[Cited, ...] = ()
    inputs: tuple[Figure, ...] = ()
    rule_values: tuple[RuleValue, ...] = ()
    steps: tuple[Message, ...] = ()
    dates: tuple[Dating, ...] = ()
    interpretations: tuple[Interpretation, ...] = ()

    @classmethod
    def of(cls, code: str, lines: Iterable[Line]) -> Self:
        """Sort the lines by kind, in their order and each once."""
        distinct: list[Line] = []
        for line in lines:
            if line not in distinct:
                distinct.append(line)
        return cls(
            code,
            tuple(line for line in distinct if isinstance(line, Cited)),
            tuple(line for line in distinct if isinstance(line, Figure)),
            tuple(line for line in distinct if isinstance(line, RuleValue)),
            tuple(line for line in distinct if isinstance(line, Message)),
            tuple(line for line in distinct if isinstance(line, Dating)),
            tuple(line for line in distinct if isinstance(line, Interpretation)),
        )

    @property
    def lines(self) -> tuple[Line, ...]:
        return (*self.causes, *self.inputs, *self.rule_values, *self.steps, *self.dates, *self.interpretations)
