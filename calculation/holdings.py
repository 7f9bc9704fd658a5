"""What an index holds, and the dated changes that move it."""

import datetime as dt
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from decimal import Decimal
from enum import StrEnum
from typing import Self

from calculation.messages import Message
from calculation.rounding import with_places


@dataclass(frozen=True, slots=True)
class Holding:
    """`factor` is the PAF before capping, the weight factor, the cap factor or 1, by index."""

    code: str
    factor: Decimal = Decimal(1)
    capping_ratio: Decimal | None = None
    planned_factor: Decimal | None = None
    selected_by: str | None = None

    def with_places(self, places: int) -> Self:
        """The same holding, however its numbers were typed: factors get at least `places` decimals."""
        return replace(
            self,
            factor=with_places(self.factor, places),
            capping_ratio=self.capping_ratio and with_places(self.capping_ratio),
            planned_factor=self.planned_factor and with_places(self.planned_factor, places),
        )


@dataclass(frozen=True)
class Reason:
    """Why: a stable key for programs, a sentence with the figures for people, and the guidebook's clause."""

    key: str
    explanation: Message
    clause: str = ""


# The key of the reason that a row of loaded history has.
LOADED_HISTORY = "history"


class ChangeKind(StrEnum):
    ADD = "add"
    DELETE = "delete"
    FACTOR = "factor"


@dataclass(frozen=True)
class SpinOffTerms:
    """Where a spun-off company comes from, and the reference price at which it counts until it trades."""

    parent: str
    price: Decimal | None = None


@dataclass(frozen=True)
class Change:
    """`holding` is the stock's whole holding from `date`, and `None` for a deletion.

    With `spin_off`, it is the entry or exit of a company that the index holds only until it lists.
    `previous`, `sector` and `optional` are for readers: applying a change never needs them.
    """

    date: dt.date
    code: str
    kind: ChangeKind
    reason: Reason
    holding: Holding | None = None
    previous: Holding | None = None
    sector: Message | None = None
    optional: bool = False
    spin_off: SpinOffTerms | None = None

    def with_places(self, places: int) -> Self:
        holding, previous = (each and each.with_places(places) for each in (self.holding, self.previous))
        return replace(self, holding=holding, previous=previous)


@dataclass(frozen=True)
class Opening:
    """An index's state at the close of the day on which it is taken over."""

    date: dt.date
    holdings: tuple[Holding, ...] = ()
    divisor: Decimal | None = None
    level: Decimal | None = None
    total_return: Decimal | None = None
    net_total_return: Decimal | None = None


@dataclass(frozen=True)
class Membership:
    """The opening list and the changes decided since, in the order in which they were decided.

    Days up to `settled_through` (the opening, or the last row of loaded history) raise no proposals, except for
    the facts in `late_refs`: those were loaded after the history, which therefore cannot have answered them.
    `temporary` holds the entries and exits of spun-off companies, which never count as constituents.
    """

    opening: Opening | None = None
    changes: tuple[Change, ...] = ()
    settled_through: dt.date = field(default=dt.date.min)
    late_refs: tuple[str, ...] = ()
    temporary: tuple[Change, ...] = ()

    def with_changes(self, changes: Iterable[Change]) -> Self:
        added = tuple(changes)
        return replace(
            self,
            changes=(*self.changes, *(change for change in added if not change.spin_off)),
            temporary=(*self.temporary, *(change for change in added if change.spin_off)),
        )

    def held_temporarily(self, day: dt.date) -> dict[str, Change]:
        """The spun-off companies announced as held on `day`, each with the change that states its terms."""
        latest = last_changes(change for change in self.temporary if change.date <= day)
        return {code: change for code, change in latest.items() if change.holding}

    def with_places(self, places: int) -> Self:
        opening = self.opening and replace(
            self.opening, holdings=tuple(each.with_places(places) for each in self.opening.holdings)
        )
        return replace(self, opening=opening, changes=tuple(each.with_places(places) for each in self.changes))

    def stated(self, day: dt.date) -> dict[str, tuple[dt.date, Holding]]:
        """Each holding in force on `day`, as last stated, with the date of that statement.

        A factor change, announced for a stock that has been removed since, does not bring it back.
        """
        stated: dict[str, tuple[dt.date, Holding]] = {}
        if self.opening and self.opening.date <= day:
            stated = {holding.code: (self.opening.date, holding) for holding in self.opening.holdings}
        for change in sorted((each for each in self.changes if each.date <= day), key=lambda each: each.date):
            if change.holding is None:
                stated.pop(change.code, None)
            elif change.kind == ChangeKind.ADD or change.code in stated:
                stated[change.code] = (change.date, change.holding)
        return stated


def last_changes(changes: Iterable[Change]) -> dict[str, Change]:
    """Each stock's last change: the latest in date, and of one day's, the last decided."""
    return {change.code: change for change in sorted(changes, key=lambda change: change.date)}
