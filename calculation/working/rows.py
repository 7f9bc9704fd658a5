"""One change's whole working: its rule's lines, and those that every change has."""

from collections.abc import Iterator

from calculation.calendar import Calendar
from calculation.corrections import KIND_NAMES, Published
from calculation.holdings import Change
from calculation.messages import message
from calculation.outcome import Outcome
from calculation.timing import Timing
from calculation.working.lines import Dating, Figure, Interpretation, Line, Working
from calculation.working.numbers import exactly

_CORRECTION = Interpretation(
    message(
        "A correction replaces the announced changes that are still to come. "
        "What has taken effect is put right from a later business day, never in the past."
    )
)


def working_of(change: Change, outcome: Outcome, calendar: Calendar, published: Published | None = None) -> Working:
    """`published` is the notice that the outcome corrects, if it is a correction."""
    by_rule = [line for working in outcome.workings if working.code == change.code for line in working.lines]
    corrected = _as_published(change, published) if published else ()
    return Working.of(change.code, [*corrected, *by_rule, _notice_period(calendar, outcome.timing)])


def _as_published(change: Change, published: Published) -> Iterator[Line]:
    for announced in published.changes:
        if announced.code == change.code:
            kind = KIND_NAMES[announced.kind]
            if announced.holding:
                kind = message("%(change)s, factor %(factor)s", change=kind, factor=exactly(announced.holding.factor))
            yield Figure(message("As published for %(day)s", day=announced.date), kind)
    yield _CORRECTION


def _notice_period(calendar: Calendar, timing: Timing) -> Dating:
    days = tuple(calendar.after(timing.announce_by, count) for count in range(timing.notice_days))
    figures = {"count": timing.notice_days, "day": timing.announce_by}
    if timing.announce_from:
        text = message("Business days of notice: exactly %(count)s, so the day to publish is %(day)s.", **figures)
    else:
        text = message("Business days of notice: at least %(count)s, so the last day to publish is %(day)s.", **figures)
    return Dating(text, days)
