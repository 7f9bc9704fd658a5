"""What a guidebook with a periodic review must answer."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from calculation.calendar import DAY
from calculation.choices import Choice, move_date
from calculation.holdings import Reason
from calculation.messages import Refusal
from calculation.outcome import Outcome
from calculation.parameters import Parameter
from calculation.reviewing.discretion import moved_to
from calculation.reviewing.foresight import brought_forward
from calculation.reviewing.schedule import Schedule
from calculation.reviewing.setting import Setting
from calculation.situation import Situation
from calculation.timing import Timing


class ReviewRules(ABC):
    parameters: tuple[Parameter[Any], ...] = ()
    timetable: Schedule

    def schedule(self, situation: Situation, year: int) -> list[Timing]:
        """The reviews whose base date falls in `year`. Reads only the calendar and the editions."""
        return self.timetable.in_year(situation, year)

    def review(self, situation: Situation, base_date: date, choices: Sequence[Choice] = ()) -> Outcome:
        """The periodic review of `base_date`, with the staff's choices applied in order."""
        return self._on_its_date(situation, base_date, choices, hindsight=False)

    def in_hindsight(self, situation: Situation, base_date: date, choices: Sequence[Choice] = ()) -> Outcome:
        """The review as it takes effect: a late split is in its factors, and a stock delisted since is not added."""
        return self._on_its_date(situation, base_date, choices, hindsight=True)

    def preview(self, situation: Situation, day: date) -> Outcome:
        """The next review, as if `day` were its base date and the changes already decided were in force."""
        if not situation.calendar.is_business_day(day):
            earlier = situation.calendar.on_or_before(day)
            raise Refusal("The exchange is closed on %(day)s. Try %(earlier)s.", day=day, earlier=earlier)
        self.timetable.require_started(situation, day)
        timing = replace(self.timetable.next_review(situation, day), base_date=day)
        return self.calculate(Setting.of(brought_forward(situation, day), day, timing, ()))

    def timing_of(self, situation: Situation, base_date: date) -> Timing:
        """The regular dates of the review. A day that is no base date is refused."""
        return self.timetable.review_of(situation, base_date)

    def correction_timing(self, situation: Situation, timing: Timing, added: Sequence[Choice]) -> Timing:
        """The deadline for correcting a published review by nothing but the choices `added`."""
        return timing

    @abstractmethod
    def calculate(self, setting: Setting) -> Outcome:
        """The guidebook's procedure."""

    @abstractmethod
    def ineligibility(self, situation: Situation, code: str, day: date) -> Reason | None:
        """What keeps a stock out of the index's universe on `day`, if anything."""

    def _on_its_date(
        self, situation: Situation, base_date: date, choices: Sequence[Choice], *, hindsight: bool
    ) -> Outcome:
        """The review on its regular date, or on one to which staff moved it before the next base date."""
        setting = Setting.of(situation, base_date, self.timing_of(situation, base_date), choices)
        if day := moved_to(situation, choices):
            last = self.timetable.next_review(situation, base_date + DAY).base_date or date.max
            if not base_date < day <= last:
                raise Refusal(
                    "Choose a date after the base date, %(first)s, and no later than the next one, %(last)s.",
                    first=base_date,
                    last=last,
                )
            setting = replace(setting, timing=self.timetable.timing(situation, base_date, day))
        outcome = self.calculate(replace(setting, hindsight=hindsight))
        return replace(outcome, options=(*outcome.options, move_date()))
