"""All that a rule may look at."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Self

from calculation.calendar import Calendar
from calculation.facts import Facts
from calculation.holdings import Change, Holding, Membership
from calculation.parameters import Amendment, Edition
from calculation.rounding import times, with_places


@dataclass(frozen=True)
class Situation:
    """One index, against the market.

    For a proposal, `membership` holds every published change, future ones too, and those of the open
    proposals that take effect first; never the proposal's own.

    `today` is the day of the calculation: changes up to it are in effect, however late they came. Without it, as in
    a revision from release 1.0, only a change on or before a cause's own date answers that cause.

    `as_announced_after` is the public's last close. After it a spun-off company is held as its notice says, and not at
    all without one, whatever the facts call for.
    """

    facts: Facts
    membership: Membership = field(default_factory=Membership)
    amendments: tuple[Amendment, ...] = ()
    factors_follow_splits: bool = False
    factor_places: int = 0
    last_close_of_1_0: date | None = None
    today: date | None = None
    as_announced_after: date | None = None

    @property
    def calendar(self) -> Calendar:
        return self.facts.calendar

    def edition(self, day: date) -> Edition:
        as_in_1_0 = self.last_close_of_1_0 is not None and day <= self.last_close_of_1_0
        return Edition(day, self.amendments, as_in_1_0)

    def with_changes(self, changes: Iterable[Change]) -> Self:
        return replace(self, membership=self.membership.with_changes(changes))

    def holdings(self, day: date) -> dict[str, Holding]:
        """The constituents in force on `day`, in code order."""
        stated = sorted(self.membership.stated(day).items())
        if not self.factors_follow_splits:
            return {code: holding for code, (_, holding) in stated}
        return {
            code: replace(holding, factor=with_places(times(holding.factor, self.facts.split_ratio(code, since, day))))
            for code, (since, holding) in stated
        }
