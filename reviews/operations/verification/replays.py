"""Whether a calculation, run again, still decides the same.

Only what a fund acts on is compared: dates, stocks, directions, factors and a spin-off's terms. Reasons, warnings,
rankings and tables are left out, so that a later version may reword them or add a figure.
"""

from collections.abc import Callable, Iterator
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from calculation.holdings import Change, ChangeKind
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
    parent: str | None = None
    reference_price: Decimal | None = None

    def __str__(self) -> str:
        holding = [f"{name}={value}" for name, value in list(self._asdict().items())[3:] if value is not None]
        return " ".join([str(self.date), self.kind, self.code, *holding])


def effect_of(change: Change) -> Effect:
    held = change.holding
    holding = (held.factor, held.capping_ratio, held.planned_factor, held.selected_by or None) if held else ()
    effect, terms = Effect(change.date, change.kind, change.code, *holding), change.spin_off
    return effect._replace(parent=terms.parent, reference_price=terms.price) if terms else effect


def spin_off_in_table(outcome: Outcome) -> Effect | None:
    """The entry of a spin-off that release 1.0 stated in a table alone, and not among its changes."""
    rows = (row for table in outcome.tables if table.key == "notice" for row in table.rows)
    row = next((row for row in rows if row.get("parent") and row.get("factor")), None)
    if outcome.changes or row is None:
        return None
    factor, price = (Decimal(str(row[name])) if row[name] else None for name in ("factor", "price"))
    entry = Effect(date.fromisoformat(str(row["first"])), ChangeKind.ADD, str(row["code"]), factor)
    return entry._replace(parent=str(row["parent"]), reference_price=price)


def replay_faults(approved: Outcome, replay: Callable[[], Outcome | None]) -> Iterator[Message]:
    try:
        again = replay()
    except Refusal as refusal:
        yield message("It cannot be calculated again. %(cause)s", cause=refusal.message)
        return
    wanted, found = ({effect_of(change) for change in each.changes} if each else set() for each in (approved, again))
    if entry := spin_off_in_table(approved):
        # Release 1.0 held the company from the ex-date, even if staff moved the notice's date.
        wanted = {entry}
        found = {effect._replace(date=entry.date) for effect in found if effect.kind == ChangeKind.ADD}
    for effect in sorted(wanted - found, key=str):
        yield message("The replay does not give the approved change “%(change)s”.", change=effect)
    for effect in sorted(found - wanted, key=str):
        yield message("The replay gives “%(change)s”, which was not approved.", change=effect)
