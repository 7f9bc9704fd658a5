"""Who is in an index when, looked up by stock."""

from collections import defaultdict
from datetime import date

from calculation.holdings import Change, ChangeKind, Membership


class Tenure:
    def __init__(self, membership: Membership) -> None:
        opening = membership.opening
        self._opened_on = opening.date if opening else date.max
        self._founders = {holding.code for holding in opening.holdings} if opening else set()
        self._changes: dict[str, list[Change]] = defaultdict(list)
        for change in sorted(membership.changes, key=lambda each: each.date):
            self._changes[change.code].append(change)

    @property
    def codes(self) -> list[str]:
        """Every stock that is ever a constituent."""
        return sorted(self._founders | self._changes.keys())

    def changes_of(self, code: str) -> list[Change]:
        return self._changes.get(code, [])

    def holds(self, code: str, day: date) -> bool:
        for change in reversed(self.changes_of(code)):
            if change.date <= day and change.kind != ChangeKind.FACTOR:
                return change.kind == ChangeKind.ADD
        return code in self._founders and self._opened_on <= day

    def next_move(self, code: str, day: date) -> Change | None:
        """The stock's first addition or deletion after `day`."""
        moves = (change for change in self.changes_of(code) if change.kind != ChangeKind.FACTOR)
        return next((change for change in moves if change.date > day), None)

    def is_taken(self, code: str, day: date) -> bool:
        """A constituent on `day`, leaving that very day, or due to join later: in each case no candidate."""
        coming = next((each for each in self.changes_of(code) if each.date >= day), None)
        return self.holds(code, day) or (coming is not None and (coming.date == day or coming.kind == ChangeKind.ADD))
