"""What every guidebook must answer about its level."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from itertools import chain
from typing import Any, NamedTuple

from calculation.holdings import Holding, Opening
from calculation.levels.gate.parameters import PARAMETERS as GATE_PARAMETERS
from calculation.levels.parameters import LEAST_TRADED, LEVEL_PLACES, MOVE_LIMIT, PUBLIC_AHEAD, SESSIONS
from calculation.messages import Message, Refusal, message
from calculation.parameters import Edition, Parameter
from calculation.records import Dividend, Profile
from calculation.situation import Situation
from calculation.vocabulary import NIKKEI_INDUSTRIES, TSE_SECTORS


@dataclass(frozen=True)
class Reading:
    """An index's figures at one close. `divisor` is a TOPIX index's base market value, and `return_base` that
    of its total return."""

    level: Decimal
    divisor: Decimal
    total_return: Decimal | None = None
    net_total_return: Decimal | None = None
    return_base: Decimal | None = None


class Sums(NamedTuple):
    """The previous closing sum, the sum of the day's base prices, and the day's closing sum."""

    old: Fraction
    new: Fraction
    closing: Fraction


class Payout(NamedTuple):
    """A dividend or its true-up, in yen on the index's holding, with the divisor of the ex-date."""

    amount: Fraction
    divisor: Decimal
    dividend: Dividend | None = None
    is_true_up: bool = False


class LevelRules(ABC):
    """A parameter left at `None` means that the guidebook has no such clause.

    `first_selection` is the base date of an initial selection that the schedule of reviews does not list.
    """

    divisor_name: Message
    quantity_name: Message
    sum_name: Message
    method_parameters: tuple[Parameter[Any], ...]
    quantities_follow_shares = False
    base_date: Parameter[date] | None = None
    base_value: Parameter[Decimal] | None = None
    first_selection: date | None = None
    spin_offs_held: Parameter[bool] | None = None
    interval: Parameter[int] | None = None
    trues_up_after_fixing = False
    follows_share_counts = False

    @property
    def parameters(self) -> tuple[Parameter[Any], ...]:
        own: tuple[Parameter[Any] | None, ...] = (self.base_date, self.base_value, self.spin_offs_held, self.interval)
        hours = chain(*SESSIONS) if self.interval else ()
        return (
            LEVEL_PLACES,
            MOVE_LIMIT,
            LEAST_TRADED,
            PUBLIC_AHEAD,
            *GATE_PARAMETERS,
            *self.method_parameters,
            *(each for each in own if each),
            *hours,
        )

    @abstractmethod
    def quantity(self, situation: Situation, holding: Holding, day: date) -> Decimal | None:
        """What multiplies the stock's price in the sum, or `None` where its share count is missing."""

    @abstractmethod
    def divisor_for(self, total: Fraction, level: Decimal, edition: Edition) -> Decimal:
        """The divisor at which a sum reads as `level`."""

    @abstractmethod
    def carry(self, divisor: Decimal, old: Fraction, new: Fraction, edition: Edition) -> Decimal:
        """The divisor that keeps the level still while the sum moves from `old` to `new`."""

    @abstractmethod
    def level(self, total: Fraction, divisor: Decimal, edition: Edition) -> Decimal:
        """The published level of a sum."""

    @abstractmethod
    def with_opening_returns(self, reading: Reading, opening: Opening, total: Fraction, edition: Edition) -> Reading:
        """`reading` with those of the opening's return series that the index has."""

    @abstractmethod
    def with_returns(
        self, reading: Reading, previous: Reading, sums: Sums, payouts: Sequence[Payout], edition: Edition
    ) -> Reading:
        """`reading` with the previous close's return series moved on by a day."""

    @abstractmethod
    def true_up_day(self, situation: Situation, dividend: Dividend) -> date | None:
        """When the actual dividend replaces the estimate, or `None` while that is unknown."""

    def without_new_shares(
        self, situation: Situation, code: str, quantity: Decimal, after: date, through: date
    ) -> Fraction:
        """The quantity of `through`, less what splits and rights issues dated after `after` have added to it."""
        return Fraction(quantity) / Fraction(situation.facts.split_ratio(code, after, through))

    def sector(self, profile: Profile, edition: Edition) -> Message:
        """What the weights by sector go by."""
        term = TSE_SECTORS.get(profile.tse_sector or "") or NIKKEI_INDUSTRIES.get(profile.nikkei_industry or "")
        return term.label if term else message("No sector")

    def start(self, opening: Opening, total: Fraction, edition: Edition) -> Reading:
        """The first close. An opening with neither divisor nor level starts every series at the base value."""
        if opening.divisor:
            divisor = opening.divisor
        elif opening.level:
            divisor = self.divisor_for(total, opening.level, edition)
        elif self.base_value:
            value = edition[self.base_value]
            return self.start(Opening(opening.date, (), None, value, value, value), total, edition)
        else:
            raise Refusal("This index has no base value. Load a starting state with its divisor.")
        return self.with_opening_returns(Reading(self.level(total, divisor, edition), divisor), opening, total, edition)
