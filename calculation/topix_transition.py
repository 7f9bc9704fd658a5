"""TOPIX's transition: the stocks that JPX is phasing out lose their weight in equal steps, and then leave."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from calculation.calendar import Calendar, add_months
from calculation.facts import Facts


class Step(NamedTuple):
    """The transition factor from a day on. The last step, at 0, is the removal from TOPIX."""

    date: date
    factor: Decimal


@dataclass(frozen=True)
class Transition:
    """`count` steps on the last business day of every so many months. A stock can be stopped at `stop_factor`.

    No rule reads these numbers. They only lay out the dated facts that staff import, and the rules read those.
    """

    first_month: date
    months_apart: int
    count: int
    stop_factor: Decimal

    def steps(self, calendar: Calendar) -> list[Step]:
        months = (add_months(self.first_month, number * self.months_apart) for number in range(self.count))
        return [
            Step(calendar.last_of_month(month.year, month.month), 1 - Decimal(number) / self.count)
            for number, month in enumerate(months, 1)
        ]

    def steps_after_the_stop(self, calendar: Calendar) -> list[Step]:
        return [step for step in self.steps(calendar) if step.factor < self.stop_factor]


# From press reports. JPX publishes only the list of codes.
TRANSITION = Transition(first_month=date(2026, 10, 1), months_apart=3, count=8, stop_factor=Decimal("0.5"))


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
