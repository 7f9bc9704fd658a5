"""Every coming change of a quantity, whatever its cause."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum

from calculation.facts import Facts
from calculation.holdings import Change
from calculation.index import Index
from calculation.levels.agenda import Agenda, Cause
from calculation.levels.calculator import opening_of
from calculation.levels.spin_offs import TemporaryHolding
from calculation.records import Action, ActionKind, ShareRecord
from calculation.situation import Situation


class QuantityEvent(StrEnum):
    """Of several causes on one day, the earliest in this order names the change."""

    ADD = "add"
    DELETE = "delete"
    SPIN_OFF = "spin_off"
    FACTOR = "factor"
    SPLIT = "split"
    RIGHTS = "rights"
    SHARES = "shares"
    FREE_FLOAT = "free_float"
    TRANSITION = "transition"


# The liquidity factor scales the free-float weight, and TOPIX's cap ratio is a factor as any other cap is.
_SHARE_FACTORS = {
    "free_float": QuantityEvent.FREE_FLOAT,
    "liquidity_factor": QuantityEvent.FREE_FLOAT,
    "transition_factor": QuantityEvent.TRANSITION,
    "cap_ratio": QuantityEvent.FACTOR,
}


@dataclass(frozen=True)
class QuantityChange:
    """One stock's quantity on the eve of `date` and on that day: zero outside the index, `None` where it is unknown.

    `ratio` is that of the stock's split or rights issue on the day, or of the spin-off that creates it.
    """

    date: date
    code: str
    event: QuantityEvent
    cause: Cause
    ratio: Decimal | None
    before: Decimal | None
    after: Decimal | None


def coming_changes(index: Index, situation: Situation, after: date) -> Iterator[QuantityChange]:
    """One for each stock and day, by date and code, so that each carries on from the one before."""
    agenda = Agenda(index.levels, situation, opening_of(index, situation))
    for day in agenda.days_after(after):
        eve = situation.calendar.previous(day)
        for code, causes in agenda.causes(day).items():
            old, new = agenda.quantity(code, eve), agenda.quantity(code, day)
            if old != new:
                event, cause = _leading_cause(situation.facts, causes, eve, day)
                yield QuantityChange(day, code, event, cause, _ratio(causes, day), old, new)


def _leading_cause(facts: Facts, causes: list[Cause], eve: date, day: date) -> tuple[QuantityEvent, Cause]:
    events = [(event, cause) for cause in causes for event in _events_of(cause, facts, eve, day)]
    order = list(QuantityEvent)
    return min(events, key=lambda pair: order.index(pair[0]), default=(QuantityEvent.FACTOR, causes[0]))


def _events_of(cause: Cause, facts: Facts, eve: date, day: date) -> Iterator[QuantityEvent]:
    match cause:
        case Change():
            yield QuantityEvent(cause.kind)
        case TemporaryHolding():
            yield QuantityEvent.SPIN_OFF if cause.first == day else QuantityEvent.DELETE
        case Action(action=ActionKind.SPLIT | ActionKind.RIGHTS):
            yield QuantityEvent(cause.action)
        case ShareRecord(code=code):
            if facts.share_count(code, eve) != facts.share_count(code, day):
                yield QuantityEvent.SHARES
            for name, event in _SHARE_FACTORS.items():
                if facts.share_factor(code, eve, name) != facts.share_factor(code, day, name):
                    yield event


def _ratio(causes: list[Cause], day: date) -> Decimal | None:
    for cause in causes:
        if isinstance(cause, TemporaryHolding) and cause.first == day:
            return cause.action.ratio
    actions = [cause for cause in causes if isinstance(cause, Action)]
    ratios = (
        action.ratio for kind in (ActionKind.SPLIT, ActionKind.RIGHTS) for action in actions if action.action == kind
    )
    return next(ratios, None)
