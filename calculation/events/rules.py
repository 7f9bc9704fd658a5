"""What every guidebook must answer about the days between reviews."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from calculation.choices import Choice
from calculation.holdings import Change, Holding, Reason
from calculation.messages import Message
from calculation.outcome import Outcome
from calculation.parameters import Parameter
from calculation.situation import Situation
from calculation.timing import Timing

# Keys that start so name a change that staff open themselves, for an event that no rule covers.
UNCOVERED = "uncovered"


@dataclass(frozen=True)
class Event:
    """Something that an index must, or may, respond to.

    `key` is unique within the index and survives a correction of the fact. `refs` are the facts behind it, the
    same in every index that they touch. A `watch` item calls for no change until staff start one.
    """

    key: str
    title: Message
    timing: Timing
    refs: tuple[str, ...]
    codes: tuple[str, ...]
    watch: bool = False


class EventRules(ABC):
    parameters: tuple[Parameter[Any], ...] = ()

    @abstractmethod
    def find(self, situation: Situation, today: date) -> list[Event]:
        """The events known on `today` that the membership has not yet answered, earliest effective date first.

        It needs no prices and refuses nothing, so that a deadline shows even while data is missing.
        """

    @abstractmethod
    def resolve(self, situation: Situation, key: str, choices: Sequence[Choice] = ()) -> Outcome | None:
        """The changes that answer an event, or `None` if its fact is gone or no longer touches the index."""

    def reconsider(
        self, situation: Situation, key: str, announced: Sequence[Change], choices: Sequence[Choice] = ()
    ) -> Outcome | None:
        """As `resolve`, for an event whose `announced` changes are published, and left out of `situation`."""
        return self.resolve(situation, key, choices)

    def follow(self, situation: Situation, key: str, announced: Sequence[Change]) -> Event | None:
        """The event that the `announced` changes answer now, if its fact has been replaced by another."""
        return None

    def opening_list(self, situation: Situation, day: date) -> tuple[Holding, ...]:
        """The members on `day`, for an index that derives them from the facts."""
        return ()

    def explain(self, situation: Situation, code: str, day: date) -> Reason | None:
        """Why a stock is or is not a member on `day`, for an index that derives its members from the facts."""
        return None
