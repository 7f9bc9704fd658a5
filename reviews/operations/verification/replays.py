"""Whether a calculation, run again, still decides the same.

Only what a fund acts on is compared: dates, stocks, directions and factors. Reasons, warnings, rankings and tables
are left out, so that a later version may reword them or add a figure.
"""

from collections.abc import Callable, Iterator
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from calculation.holdings import Change
from calculation.messages import Message, Refusal, message
from calculation.outcome import Outcome


class Effect(NamedTuple):
    date: date
    kind: str
    code: str
    factor: Decimal | None = None
    capping_ratio: Decimal | None = None
    planned_factor: Decimal | None = None
    selected_by: str | None = None

    def __str__(self) -> str:
        holding = [f"{name}={value}" for name, value in list(self._asdict().items())[3:] if value is not None]
        return " ".join([str(self.date), self.kind, self.code, *holding])


def effect_of(change: Change) -> Effect:
    held = change.holding
    holding = (held.factor, held.capping_ratio, held.planned_factor, held.selected_by or None) if held else ()
    return Effect(change.date, change.kind, change.code, *holding)


def replay_faults(approved: Outcome, replay: Callable[[], Outcome | None]) -> Iterator[Message]:
    try:
        again = replay()
    except Refusal as refusal:
        yield message("It cannot be calculated again. %(cause)s", cause=refusal.message)
        return
    wanted, found = ({effect_of(change) for change in each.changes} if each else set() for each in (approved, again))
    for effect in sorted(wanted - found, key=str):
        yield message("The replay does not give the approved change “%(change)s”.", change=effect)
    for effect in sorted(found - wanted, key=str):
        yield message("The replay gives “%(change)s”, which was not approved.", change=effect)
