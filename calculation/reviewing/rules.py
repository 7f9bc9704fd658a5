"""What a guidebook with a periodic review must answer."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from datetime import date
from typing import Any

from calculation.choices import Choice
from calculation.outcome import Outcome
from calculation.parameters import Parameter
from calculation.situation import Situation
from calculation.timing import Timing


class ReviewRules(ABC):
    parameters: tuple[Parameter[Any], ...] = ()

    @abstractmethod
    def schedule(self, situation: Situation, year: int) -> list[Timing]:
        """The reviews whose base date falls in `year`. Reads only the calendar and the editions."""

    @abstractmethod
    def review(self, situation: Situation, base_date: date, choices: Sequence[Choice] = ()) -> Outcome:
        """The periodic review of `base_date`, with the staff's choices applied in order."""
