"""The files that exist for each index and day."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from datetime import date
from operator import attrgetter
from typing import TYPE_CHECKING

from django.utils.translation import gettext_lazy as _

from calculation.holdings import ChangeKind
from calculation.messages import Refusal
from reviews.announcements.data import constituents
from reviews.announcements.data.changes import Record, change_rows
from reviews.announcements.data.dividends import dividend_rows
from reviews.announcements.data.events import event_rows
from reviews.announcements.data.levels import ledger_rows, level_rows, summary_row
from reviews.announcements.data.rows import Constituent, Event, IndexChange, LedgerRow, Level, Payment, Summary
from reviews.core import clock
from reviews.exports.sheets import Sheet

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

Row = Constituent | Event | IndexChange | LedgerRow | Level | Payment | Summary


@dataclass(frozen=True)
class DailyFile:
    """One that `needs_close` exists only for a business day that has closed; the others, for any day up to today."""

    name: str
    title: "StrOrPromise"
    description: "StrOrPromise"
    row_type: type[Row]
    rows: Callable[[Record, date], Sequence[Row]]
    needs_close: bool = False

    @property
    def columns(self) -> list[str]:
        return [each.name for each in fields(self.row_type)]

    def is_offered(self, record: Record) -> bool:
        """Until an index publishes its first close, its prices stand in for one, but they give no figures."""
        if self is SUMMARY:
            return record.closes().exists()
        return not self.needs_close or record.last_close is not None

    def latest_day(self, record: Record, day: date) -> date:
        """The last day up to `day` for which the file exists."""
        closed = record.last_close if self.needs_close else None
        return min(closed, record.situation.calendar.on_or_before(day)) if closed else day

    def sheet(self, title: str, rows: Sequence[Row]) -> Sheet:
        return Sheet(title, self.columns, list(map(attrgetter(*self.columns), rows)))


def require_past(day: date) -> None:
    if day > clock.today():
        raise Refusal("%(day)s is still to come. The pro-forma file shows the changes announced so far.", day=day)


def _coming(record: Record, day: date) -> list[IndexChange]:
    return change_rows(record.index, [coming for coming in record.changes if coming.change.date > day], record)


def _history(record: Record, day: date) -> list[IndexChange]:
    past = [each for each in record.changes if each.change.date <= day and each.change.kind != ChangeKind.FACTOR]
    return change_rows(record.index, past, record)


PRO_FORMA = DailyFile(
    "pro-forma",
    _("Pro-forma"),
    _("The list once the announced changes are in, at the day’s prices."),
    Constituent,
    constituents.pro_forma,
)
SUMMARY = DailyFile(
    "summary",
    _("Summary"),
    _("The day’s figures and the next day’s divisor."),
    Summary,
    lambda record, day: [summary_row(record, day)],
    needs_close=True,
)
DAILY_FILES = {
    each.name: each
    for each in (
        DailyFile(
            "closing",
            _("Closing constituents"),
            _("Factors, prices and weights at the close."),
            Constituent,
            constituents.closing,
            needs_close=True,
        ),
        DailyFile(
            "opening",
            _("Next-day opening"),
            _("The next business day’s list at its base prices."),
            Constituent,
            constituents.next_opening,
            needs_close=True,
        ),
        PRO_FORMA,
        DailyFile("changes", _("Coming changes"), _("Announced, and not yet in effect."), IndexChange, _coming),
        DailyFile(
            "levels",
            _("Levels"),
            _("Every close up to the day, with its divisor and total returns."),
            Level,
            lambda record, day: level_rows(record.index, date.min, day),
        ),
        DailyFile(
            "history", _("Additions and deletions"), _("The whole history up to the day."), IndexChange, _history
        ),
        DailyFile(
            "events",
            _("Coming changes of quantity"),
            _("Every coming change of a quantity that is public: from notices, splits, share counts and free float."),
            Event,
            event_rows,
        ),
        DailyFile(
            "dividends",
            _("Dividends"),
            _("The estimates and true-ups in the total return so far, and those announced."),
            Payment,
            dividend_rows,
        ),
        SUMMARY,
        DailyFile(
            "ledger",
            _("Ledger"),
            _("Every adjustment of the divisor up to the day, stock by stock."),
            LedgerRow,
            lambda record, day: ledger_rows(record, date.min, day),
        ),
    )
}
