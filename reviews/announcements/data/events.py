"""The coming changes of quantity, each with the day from which it was public."""

from datetime import date

from calculation.holdings import Change
from calculation.levels.agenda import Cause
from calculation.levels.coming import QuantityChange, coming_changes
from calculation.levels.spin_offs import TemporaryHolding
from calculation.publicity import Publicity
from calculation.records import Action, ShareRecord
from reviews.announcements.data.changes import Record
from reviews.announcements.data.constituents import require_opened
from reviews.announcements.data.rows import Event, trimmed
from reviews.announcements.models import Notice


def event_rows(record: Record, day: date) -> list[Event]:
    require_opened(record.situation, day)
    business_day = record.situation.calendar.on_or_after
    notices = {
        (business_day(announced.change.date), announced.change.code): announced.notice
        for announced in record.changes
        if announced.change.date > record.situation.calendar.on_or_before(day)
    }
    coming = coming_changes(record.index, record.situation, day)
    return [_row(record, change, notices.get((change.date, change.code))) for change in coming]


def _row(record: Record, change: QuantityChange, notice: Notice | None) -> Event:
    profile = record.situation.facts.profile(change.code, change.date)
    public_from = _public_from(change.cause, record.publicity)
    return Event(
        change.date,
        record.index.slug,
        change.code,
        profile.isin if profile else None,
        *record.names(change.code),
        event=change.event.value,
        ratio=trimmed(change.ratio),
        quantity_before=trimmed(change.before),
        quantity_after=trimmed(change.after),
        # A fact that a notice disclosed is in the file ahead of its own day.
        announced_on=notice.published_on if notice else public_from and min(public_from, record.day),
        notice=notice.number if notice else None,
    )


def _public_from(cause: Cause, publicity: Publicity) -> date | None:
    match cause:
        case Action() | ShareRecord():
            return publicity.public_from(cause.date, cause.announced_on)
        case TemporaryHolding():
            return _public_from(cause.action, publicity)
        case Change():
            return publicity.public_from(cause.date)
        case _:
            return None
