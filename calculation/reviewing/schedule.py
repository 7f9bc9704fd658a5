"""When an index is reviewed."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import Self

from calculation.calendar import add_months, require_year
from calculation.messages import Refusal, message
from calculation.parameters import Basis, Dated, Parameter
from calculation.situation import Situation
from calculation.timing import Timing

_MONTHS = 12


@dataclass(frozen=True)
class Schedule:
    """Base dates are month ends. A review takes effect on the first or the last business day of a later month."""

    base_month: Parameter[int]
    interval: Parameter[int]
    lag: Parameter[int]
    notice: Parameter[int]
    at_month_end: bool
    exact_notice: bool = False

    @classmethod
    def from_guidebook(
        cls, since: date, source: str, *, base_month: int, interval: int, lag: int, notice: Dated[int], month_end: bool
    ) -> Self:
        """A notice period that the guidebook itself fixes is exact; the office's own is a minimum."""
        labels = {
            "base_month": (message("Month of the year's first base date"), base_month),
            "review_interval": (message("Months between reviews"), interval),
            "review_lag": (message("Months from the base date to the effective date"), lag),
        }
        first, second, third = (
            Parameter(key, label, int, (Dated(since, value, source),), minimum=1, maximum=_MONTHS)
            for key, (label, value) in labels.items()
        )
        label = message("Notice for a periodic review (business days)")
        days = Parameter("review_notice", label, int, (notice,), minimum=1, maximum=60)
        return cls(first, second, third, days, month_end, exact_notice=notice.basis == Basis.GUIDEBOOK)

    @property
    def parameters(self) -> tuple[Parameter[int], ...]:
        return self.base_month, self.interval, self.lag, self.notice

    @property
    def starts_on(self) -> date:
        return self.base_month.history[0].starts_on

    def in_year(self, situation: Situation, year: int) -> list[Timing]:
        month_ends = (situation.calendar.last_of_month(year, month) for month in range(1, _MONTHS + 1))
        return [self.timing(situation, day) for day in month_ends if self._is_base_month(situation, day)]

    def next_review(self, situation: Situation, day: date) -> Timing:
        """The first review whose base date is `day` or later."""
        year = max(day, self.starts_on).year
        return self.timing(situation, next(each for each in self._base_dates(situation, year) if each >= day))

    def latest_base_date(self, situation: Situation, day: date) -> date:
        """The last base date on or before `day`."""
        passed = [each for each in self._base_dates(situation, day.year - 1) if each <= day]
        if not passed:
            raise self._too_early(situation, day)
        return passed[-1]

    def review_of(self, situation: Situation, base_date: date) -> Timing:
        """The review of that base date. Any other day is refused, naming the nearest right one."""
        self.require_started(situation, base_date)
        nearest = min(self._base_dates(situation, base_date.year - 1, years=3), key=lambda each: abs(each - base_date))
        if nearest != base_date:
            raise Refusal(
                "%(day)s is not the base date of a review. The nearest one is %(nearest)s.",
                day=base_date,
                nearest=nearest,
            )
        return self.timing(situation, base_date)

    def require_started(self, situation: Situation, day: date) -> None:
        if day < self.starts_on:
            raise self._too_early(situation, day)
        require_year(day.year)

    def timing(self, situation: Situation, base_date: date, effective_date: date | None = None) -> Timing:
        calendar = situation.calendar
        if effective_date is None:
            month = add_months(base_date, situation.edition(max(base_date, self.starts_on))[self.lag])
            day_of = calendar.last_of_month if self.at_month_end else calendar.first_of_month
            effective_date = day_of(month.year, month.month)
        days = situation.edition(effective_date)[self.notice]
        return Timing.with_notice(calendar, effective_date, days, exactly=self.exact_notice, base_date=base_date)

    def _base_dates(self, situation: Situation, first_year: int, years: int = 2) -> Iterator[date]:
        for year in range(first_year, first_year + years):
            yield from (each.base_date for each in self.in_year(situation, year) if each.base_date)

    def _is_base_month(self, situation: Situation, day: date) -> bool:
        if day < self.starts_on:
            return False
        edition = situation.edition(day)
        return (day.month - edition[self.base_month]) % edition[self.interval] == 0

    def _too_early(self, situation: Situation, day: date) -> Refusal:
        first = self.next_review(situation, self.starts_on)
        return Refusal(
            "%(day)s is too early: the first review under these rules has the base date %(base)s "
            "and takes effect on %(effective)s.",
            day=day,
            base=first.base_date,
            effective=first.effective_date,
        )
