"""When a change takes effect, and on which days it may be announced."""

from dataclasses import dataclass
from datetime import date
from typing import Self

from calculation.calendar import Calendar


@dataclass(frozen=True)
class Timing:
    """Notice is the business days from the day of publication up to the day before the effective date.

    `announce_from` is set where publishing early is forbidden too; after `advised_by`, notice is
    permitted but short enough for a warning. A correction has `due_on`: the first day on which the index is wrong
    without it, which may be before its own changes take effect.
    """

    effective_date: date
    notice_days: int
    announce_by: date
    announce_from: date | None = None
    advised_by: date | None = None
    base_date: date | None = None
    due_on: date | None = None

    @classmethod
    def with_notice(
        cls,
        calendar: Calendar,
        effective_date: date,
        days: int,
        *,
        exactly: bool = False,
        advised: int | None = None,
        base_date: date | None = None,
    ) -> Self:
        announce_by = calendar.before(effective_date, days)
        return cls(
            effective_date,
            days,
            announce_by,
            announce_from=announce_by if exactly else None,
            advised_by=calendar.before(effective_date, advised) if advised else None,
            base_date=base_date,
        )

    def permits(self, day: date) -> bool:
        return (self.announce_from or date.min) <= day <= self.announce_by
