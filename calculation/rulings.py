"""Decisions on an index, and how a correction displaces the one that it corrects."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from calculation.holdings import Change


@dataclass(frozen=True)
class Ruling:
    """A decision's changes. A correction voids its matter's earlier changes dated `voids_from` or later."""

    matter: int
    changes: tuple[Change, ...]
    voids_from: date | None = None


def standing_changes(rulings: Iterable[Ruling]) -> list[Change]:
    """The changes that no later ruling has voided, in the order given."""
    standing: list[tuple[int, Change]] = []
    for ruling in rulings:
        if ruling.voids_from:
            standing = [
                (matter, change)
                for matter, change in standing
                if matter != ruling.matter or change.date < ruling.voids_from
            ]
        standing.extend((ruling.matter, change) for change in ruling.changes)
    return [change for _, change in standing]
