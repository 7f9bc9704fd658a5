"""Every number in a rule is a parameter: values by start date, each with its source."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from enum import StrEnum
from typing import Any, Generic, TypeVar

import msgspec

from calculation.messages import Message, Refusal

T = TypeVar("T")


class Basis(StrEnum):
    GUIDEBOOK = "guidebook"
    CHECKED = "checked"
    ASSUMED = "assumed"
    HOUSE = "house"


@dataclass(frozen=True)
class Dated(Generic[T]):
    starts_on: date
    value: T
    source: str
    basis: Basis = Basis.GUIDEBOOK


@dataclass(frozen=True, eq=False)
class Parameter(Generic[T]):
    """`kind` is the value's type, such as `Decimal` or `dict[str, str]`; a number lies within the bounds.

    An edition may add entries to a map that has `new_entry`: the labels of an entry and of its value.
    """

    key: str
    label: Message
    kind: type[T]
    history: tuple[Dated[T], ...]
    minimum: T | None = None
    maximum: T | None = None
    new_entry: tuple[Message, Message] | None = None

    def parse(self, stored: object) -> T:
        """The value that an amendment stores as JSON."""
        try:
            value: Any = msgspec.convert(stored, self.kind, strict=False)
            too_small = self.minimum is not None and value < self.minimum
            too_large = self.maximum is not None and value > self.maximum
        except (msgspec.ValidationError, ArithmeticError):
            raise Refusal("%(value)s is no value for “%(label)s”.", value=stored, label=self.label) from None
        if too_small:
            raise Refusal("“%(label)s” must be at least %(limit)s.", label=self.label, limit=self.minimum)
        if too_large:
            raise Refusal("“%(label)s” must be at most %(limit)s.", label=self.label, limit=self.maximum)
        return value  # type: ignore[no-any-return]


@dataclass(frozen=True)
class Amendment:
    """An edition entered by the office: new values, as JSON by parameter key, from a date.

    `name` and `bases` come from the ready-made edition that it adopts, if any; other values are house rules.
    A new sector map `reclassifies` the market. One approved under release 1.0 did not, and keeps its meaning so that
    the decisions made under it replay.
    """

    starts_on: date
    values: Mapping[str, Any] = field(hash=False)
    source: str = ""
    name: str = ""
    bases: Mapping[str, Basis] = field(default_factory=dict, hash=False)
    reclassifies: bool = True

    def entry(self, parameter: Parameter[T]) -> Dated[T]:
        value = parameter.parse(self.values[parameter.key])
        return Dated(self.starts_on, value, self.source, self.bases.get(parameter.key, Basis.HOUSE))


@dataclass(frozen=True)
class Edition:
    """The parameters in force on one day: `edition[PARAMETER]`.

    `as_in_1_0` marks a day whose close release 1.0 published. It is recalculated with that release's arithmetic, so
    that only newer data, and never the upgrade, can contradict it.
    """

    day: date
    amendments: tuple[Amendment, ...] = ()
    as_in_1_0: bool = False

    def __getitem__(self, parameter: Parameter[T]) -> T:
        return self.entry(parameter).value

    def entry(self, parameter: Parameter[T]) -> Dated[T]:
        amended = [amendment.entry(parameter) for amendment in self.amendments if parameter.key in amendment.values]
        started = [entry for entry in (*parameter.history, *amended) if entry.starts_on <= self.day]
        if not started:
            raise Refusal(
                "No rule for “%(label)s” is in force on %(day)s: the rules start on %(start)s.",
                label=parameter.label,
                day=self.day,
                start=parameter.history[0].starts_on,
            )
        # Reversed, so that the later amendment wins between two that start on one day.
        return max(reversed(started), key=lambda entry: entry.starts_on)

    def dated_values(self, parameter: Parameter[T]) -> list[Dated[T]]:
        """Every value that the parameter has had or is to have, oldest first."""
        starts = {entry.starts_on for entry in parameter.history}
        starts |= {amendment.starts_on for amendment in self.amendments if parameter.key in amendment.values}
        return [replace(self, day=day).entry(parameter) for day in sorted(starts)]


@dataclass(frozen=True)
class ReadyMadeEdition:
    """A provider's change of rules whose text we have not seen, so that it applies only once an office adopts it.

    A map among its `values` holds only the entries that change, and leaves the office's other entries alone.
    """

    name: str
    title: Message
    summary: Message
    starts_on: date
    values: Mapping[str, Any]
    bases: Mapping[str, Basis]

    def is_among(self, amendments: Iterable[Amendment]) -> bool:
        return any(amendment.name == self.name for amendment in amendments)

    def amendment(self, earlier: tuple[Amendment, ...], parameters: Iterable[Parameter[Any]]) -> Amendment:
        """The edition as an office with the `earlier` ones would adopt it."""
        before, values = Edition(self.starts_on, earlier), dict(self.values)
        for parameter in parameters:
            if isinstance(entries := values.get(parameter.key), dict):
                values[parameter.key] = before[parameter] | entries
        return Amendment(self.starts_on, values, str(self.title), self.name, self.bases)
