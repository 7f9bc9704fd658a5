"""TOPIX's transition: the stocks that JPX is phasing out lose their weight in equal steps, and then leave."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple, Self

from calculation.calendar import Calendar, add_months
from calculation.facts import Facts
from calculation.messages import Message, message
from calculation.parameters import Basis, Dated, Edition, Parameter, T


def _reported(key: str, label: Message, value: T, least: T, most: T) -> Parameter[T]:
    """JPX publishes only the list of codes."""
    return Parameter(key, label, type(value), (Dated(date.min, value, "Press reports", Basis.ASSUMED),), least, most)


_LEAST, _MOST = Decimal("0.01"), Decimal("0.99")
FIRST_DATE = _reported(
    "transition_first_date",
    message("Date of the transition’s first step"),
    date(2026, 10, 30),
    date(2020, 1, 1),
    date(2050, 12, 31),
)
FIRST_FACTOR = _reported(
    "transition_first_factor", message("Transition factor at the first step"), Decimal("0.875"), _LEAST, _MOST
)
STEP = _reported(
    "transition_step", message("Fall of the transition factor at each later step"), Decimal("0.125"), _LEAST, _MOST
)
MONTHS_APART = _reported("transition_months", message("Months between the transition’s steps"), 3, 1, 12)
STOP_FACTOR = _reported(
    "transition_stop_factor",
    message("Transition factor at which a re-evaluated stock stops"),
    Decimal("0.5"),
    _LEAST,
    _MOST,
)
PARAMETERS: tuple[Parameter[Any], ...] = (FIRST_DATE, FIRST_FACTOR, STEP, MONTHS_APART, STOP_FACTOR)


class Step(NamedTuple):
    """The transition factor from a day on. The last step, at 0, is the removal from TOPIX."""

    date: date
    factor: Decimal


@dataclass(frozen=True)
class Transition:
    """The schedule under one edition. A stock can be stopped at `stop_factor`.

    It lays out the dated facts that staff import, and tells the gate which steps to expect. Levels read the facts.
    """

    first_date: date
    first_factor: Decimal
    step: Decimal
    months_apart: int
    stop_factor: Decimal

    @classmethod
    def of(cls, edition: Edition) -> Self:
        """Before the transition begins, an edition that starts by its first step already counts."""
        edition = replace(edition, day=max(edition.day, edition[FIRST_DATE]))
        return cls(
            edition[FIRST_DATE], edition[FIRST_FACTOR], edition[STEP], edition[MONTHS_APART], edition[STOP_FACTOR]
        )

    def steps(self, calendar: Calendar) -> list[Step]:
        """Each step after the first falls on the last business day of its month."""
        steps = [Step(calendar.on_or_before(self.first_date), self.first_factor)]
        while steps[-1].factor:
            month = add_months(self.first_date, len(steps) * self.months_apart)
            factor = max(steps[-1].factor - self.step, Decimal(0))
            steps.append(Step(calendar.last_of_month(month.year, month.month), factor))
        return steps

    def steps_after_the_stop(self, calendar: Calendar) -> list[Step]:
        return [step for step in self.steps(calendar) if step.factor < self.stop_factor]

    def factor_on(self, calendar: Calendar, day: date) -> Decimal:
        """The factor of a stock that has not been stopped."""
        return next((step.factor for step in reversed(self.steps(calendar)) if step.date <= day), Decimal(1))


class Progress(NamedTuple):
    """Where one stock's transition stands on a day. A stock that has been stopped has no `removal`."""

    code: str
    factor: Decimal
    next_step: Step | None
    removal: date | None


def progress(facts: Facts, day: date) -> list[Progress]:
    """Every stock with a transition factor under 1 on file, in code order."""
    codes = {row.code for row in facts.shares if row.transition_factor is not None and row.transition_factor < 1}
    return [_progress_of(facts, code, day) for code in sorted(codes)]


def _progress_of(facts: Facts, code: str, day: date) -> Progress:
    steps = [Step(row.date, row.transition_factor) for row in facts.shares_of(code) if row.transition_factor]
    since = steps[0].date if steps else date.min
    exits = (row.date for row in facts.classifications_of(code) if row.topix is False and row.date >= since)
    if removal := next(exits, None):
        steps = [*(step for step in steps if step.date < removal), Step(removal, Decimal(0))]
    factor = next((step.factor for step in reversed(steps) if step.date <= day), Decimal(1))
    return Progress(code, factor, next((step for step in steps if step.date > day), None), removal)
