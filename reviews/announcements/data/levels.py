"""The published closes: their series, one day's summary, and the ledger."""

from collections.abc import Iterator
from dataclasses import fields, replace
from datetime import date

from django.utils import translation

from calculation.index import Index
from calculation.messages import Refusal
from reviews.announcements.data.changes import Record
from reviews.announcements.data.constituents import require_closed
from reviews.announcements.data.rows import LedgerRow, Level, Summary
from reviews.core.wording import say
from reviews.levels.public import LedgerEntry, LedgerLine, PublicView


def level_rows(index: Index, first: date, last: date) -> list[Level]:
    columns = [column.name for column in fields(Level)]
    return [Level(*values) for values in PublicView.of(index).closes(first, last).values_list(*columns)]


def summary_row(record: Record, day: date) -> Summary:
    require_closed(record, day)
    if (close := record.closes(day, day).first()) is None:
        raise Refusal("The close of %(day)s is not published yet.", day=day)
    opened = record.next_open(close)
    return Summary(
        day,
        record.index.slug,
        close.level,
        close.divisor,
        close.total_return,
        close.net_total_return,
        constituents=len(record.situation.holdings(day)),
        next_date=record.situation.calendar.next(day),
        next_divisor=opened.divisor if opened else None,
    )


def ledger_rows(record: Record, first: date, last: date) -> list[LedgerRow]:
    """Oldest first. A day's correction comes before its adjustment, as they were made."""
    entries = record.ledger().filter(date__range=(first, last)).reverse()
    return [row for entry in entries for row in _entry_rows(record, entry)]


def _entry_rows(record: Record, entry: LedgerEntry) -> Iterator[LedgerRow]:
    whole = LedgerRow(
        entry.date, entry.index, "adjustment", entry.old_divisor, entry.new_divisor, entry.old_sum, entry.new_sum
    )
    if not entry.lines:
        told = entry.correction and entry.correction.notice
        yield replace(whole, kind="correction", notice=_number(record, told.decision_id if told else None))
    for line in entry.lines:
        name, name_ja = record.names(line.code)
        yield replace(
            whole,
            code=line.code,
            name=name,
            name_ja=name_ja,
            quantity_before=line.old_quantity,
            quantity_after=line.new_quantity,
            price_before=line.old_price,
            price_after=line.new_price,
            effect=line.difference,
            cause=_cause(line, "en"),
            cause_ja=_cause(line, "ja"),
            notice=_number(record, line.decision),
        )


def _cause(line: LedgerLine, language: str) -> str:
    with translation.override(language):
        return " · ".join(map(say, line.explanations))


def _number(record: Record, decision: int | None) -> str | None:
    return record.notices[decision].number if decision and decision in record.notices else None
