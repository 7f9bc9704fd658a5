"""One review's dates, rules and choices, and what happens to the index before it takes effect."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Self

from calculation.choices import Choice
from calculation.facts import Facts
from calculation.holdings import Holding, Membership
from calculation.messages import Message, message
from calculation.parameters import Edition
from calculation.records import Action, ActionKind, Market
from calculation.situation import Situation
from calculation.timing import Timing

LATE_SPLITS = "late_splits"


@dataclass(frozen=True)
class Setting:
    """A review follows the edition in force on its regular effective date, even if staff move that date.

    It knows the corporate actions announced by its base date or, with `hindsight`, all of them.
    """

    situation: Situation
    base_date: date
    timing: Timing
    edition: Edition
    choices: tuple[Choice, ...] = ()
    hindsight: bool = False

    @classmethod
    def of(cls, situation: Situation, base_date: date, timing: Timing, choices: Sequence[Choice]) -> Self:
        return cls(situation, base_date, timing, situation.edition(timing.effective_date), tuple(choices))

    @property
    def facts(self) -> Facts:
        return self.situation.facts

    @property
    def effective_date(self) -> date:
        return self.timing.effective_date

    @property
    def title(self) -> Message:
        return message("Periodic review effective %(day)s", day=self.effective_date)

    def chosen(self, *options: str) -> list[Choice]:
        return [choice for choice in self.choices if choice.option in options]

    @cached_property
    def sitting(self) -> dict[str, Holding]:
        """The constituents on the base date, on whom the review ranks and counts."""
        return self.situation.holdings(self.base_date)

    @cached_property
    def interim(self) -> Membership:
        """The membership without the loaded history after the base date, which may hold this very review."""
        membership = self.situation.membership
        opening = membership.opening if membership.opening and membership.opening.date <= self.base_date else None
        live = (each for each in membership.changes if not self.base_date < each.date <= membership.settled_through)
        return replace(membership, opening=opening, changes=tuple(live))

    @cached_property
    def by_then(self) -> dict[str, Holding]:
        """The constituents on the effective date, but for this review."""
        return replace(self.situation, membership=self.interim).holdings(self.effective_date)

    @cached_property
    def gone(self) -> set[str]:
        return self.sitting.keys() - self.by_then.keys()

    @cached_property
    def entrants(self) -> set[str]:
        return self.by_then.keys() - self.sitting.keys()

    @property
    def actions_known_on(self) -> date:
        return date.max if self.hindsight else self.base_date

    @cached_property
    def splits_known_on(self) -> date:
        return date.max if self.chosen(LATE_SPLITS) else self.actions_known_on

    def split_ratio(self, code: str) -> Decimal:
        """New shares per old between the base date and the effective date."""
        return self.facts.split_ratio(code, self.base_date, self.effective_date, known_on=self.splits_known_on)

    def coming_actions(self, code: str) -> list[Action]:
        return [each for each in self.facts.actions_of(code) if self.base_date < each.date <= self.effective_date]

    def announced_delisting(self, code: str) -> Action | None:
        """The announced action that ends the stock's listing by the effective date."""
        return next((each for each in self._announced_actions(code) if each.delists), None)

    def hands_over_its_business(self, code: str) -> bool:
        """To another company, on Prime or yet to be founded, in an announced company split by the effective date."""
        successors = (
            self.facts.profile(each.new_code, each.new_listing_date or each.date)
            for each in self._announced_actions(code)
            if each.action == ActionKind.COMPANY_SPLIT and each.new_code and each.new_code != code
        )
        return any(each is None or each.market == Market.PRIME for each in successors)

    def _announced_actions(self, code: str) -> list[Action]:
        return [each for each in self.coming_actions(code) if each.is_known(self.actions_known_on)]
