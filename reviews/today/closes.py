"""One index's close of a day, and the open that follows it."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import takewhile

from calculation.index import Index
from calculation.levels.coming import QuantityEvent, coming_changes
from calculation.messages import Message, message
from calculation.records import ActionKind
from calculation.registry import INDICES
from reviews.core.models import Job
from reviews.indices.models import IndexOpening
from reviews.levels import published
from reviews.levels.fact_sheet import Quote
from reviews.levels.models import DailyClose, Hold
from reviews.levels.official import level_situation
from reviews.levels.tasks import CLOSE_JOBS

_REPRICING = {ActionKind.SPLIT, ActionKind.RIGHTS, ActionKind.SPIN_OFF}
_EVENTS = {
    QuantityEvent.ADD: message("Addition"),
    QuantityEvent.DELETE: message("Deletion"),
    QuantityEvent.SPIN_OFF: message("Spin-off"),
    QuantityEvent.FACTOR: message("New factor"),
    QuantityEvent.SPLIT: message("Split"),
    QuantityEvent.RIGHTS: message("Rights issue"),
    QuantityEvent.SHARES: message("New share count"),
    QuantityEvent.FREE_FLOAT: message("New free float"),
    QuantityEvent.TRANSITION: message("TOPIX’s transition"),
}


@dataclass(frozen=True)
class OpenChange:
    """A stock whose quantity or base price changes at the open."""

    code: str
    causes: tuple[Message, ...]
    before: Decimal | None
    after: Decimal | None


@dataclass(frozen=True)
class IndexDay:
    """`quote` is the latest published close, which is the day's if `is_closed`. Only then is there a `next_divisor`.

    `job` is the latest calculation of its closes.
    """

    index: Index
    has_started: bool
    quote: Quote
    is_closed: bool
    holds: list[Hold]
    job: Job | None
    next_divisor: Decimal | None
    changes: list[OpenChange]

    @property
    def close(self) -> DailyClose | None:
        return self.quote.close


def index_days(day: date) -> list[IndexDay]:
    holds = Hold.objects.by_index()
    started = set(IndexOpening.objects.known_at().filter(date__lte=day).values_list("index", flat=True))
    return [
        _index_day(index, day, holds.get(slug, []), has_starting_state=slug in started)
        for slug, index in INDICES.items()
    ]


def _index_day(index: Index, day: date, holds: list[Hold], *, has_starting_state: bool) -> IndexDay:
    """Until the close is out, the changes are those that the notices and the facts on file call for."""
    close, previous, *_ = *published.closes(index, last=day).reverse()[:2], None, None
    is_closed = close is not None and close.date == day
    job = Job.objects.filter(subject__startswith=CLOSE_JOBS, arguments__index=index.slug).order_by("id").last()
    next_divisor, changes = None, []
    if is_closed and (outlook := published.outlook(index)) and outlook.closed_on == day and outlook.divisor:
        next_divisor = outlook.divisor
        changes = [
            OpenChange(line.code, line.explanations, line.old_quantity, line.new_quantity) for line in outlook.lines
        ]
    elif close:
        changes = _expected_changes(index, day)
    has_started = has_starting_state or close is not None
    return IndexDay(index, has_started, Quote(index, close, previous), is_closed, holds, job, next_divisor, changes)


def _expected_changes(index: Index, day: date) -> list[OpenChange]:
    situation = level_situation(index)
    if situation.membership.opening is None:
        return []
    opens_on = situation.calendar.next(day)
    changes = {
        change.code: OpenChange(change.code, (_EVENTS[change.event],), change.before, change.after)
        for change in takewhile(lambda change: change.date <= opens_on, coming_changes(index, situation, day))
    }
    # An action can move a base price, and so the divisor, while the quantity stays.
    held = situation.holdings(opens_on)
    for action in situation.facts.actions:
        if day < action.date <= opens_on and action.code in held and action.action in _REPRICING:
            quantity = index.levels.quantity(situation, held[action.code], opens_on)
            cause = _EVENTS[QuantityEvent(action.action)]
            changes.setdefault(action.code, OpenChange(action.code, (cause,), quantity, quantity))
    return [changes[code] for code in sorted(changes)]
