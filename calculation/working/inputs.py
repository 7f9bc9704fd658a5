"""The inputs that many rules read, each with the rows that it came from."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from calculation.facts import Facts
from calculation.messages import Message, message
from calculation.parameters import Edition, Parameter
from calculation.records import Action, ActionKind
from calculation.situation import Situation
from calculation.working.lines import Figure, Origin, RuleValue, Source
from calculation.working.numbers import digits, exactly, percentage, yen

_MOVE_THE_PRICE = {ActionKind.SPLIT, ActionKind.RIGHTS, ActionKind.SPIN_OFF}


def price(facts: Facts, code: str, day: date) -> Figure:
    """The day's price. Without a trade on that day, it comes from the last one and the corporate actions since."""
    latest = facts.prices.latest(code, day)
    traded_on = latest[0] if latest else date.min
    label = message("Price of %(code)s on %(day)s", code=code, day=day)
    sources = [Source.on(Origin.PRICES, code, traded_on)] if latest else []
    if latest is None:
        sources += map(_source, facts.origins_of(code))
    elif traded_on < day:
        label = message("%(label)s, carried from %(day)s", label=label, day=traded_on)
    since = (action for action in facts.actions_of(code) if traded_on < action.date <= day)
    sources += (_source(action) for action in since if action.action in _MOVE_THE_PRICE)
    return Figure(label, yen(facts.price(code, day) or 0), tuple(sources))


def share_count(facts: Facts, code: str, day: date) -> Figure:
    """The latest count on file, multiplied through the splits and rights issues since."""
    counted_on = max((row.date for row in facts.shares_of(code) if row.shares and row.date <= day), default=date.min)
    since = (action for action in facts.actions_of(code) if counted_on < action.date <= day)
    growth = (_source(action) for action in since if action.action in {ActionKind.SPLIT, ActionKind.RIGHTS})
    return Figure(
        message("Listed shares of %(code)s on %(day)s", code=code, day=day),
        digits(facts.share_count(code, day) or 0),
        (Source.on(Origin.SHARES, code, counted_on), *growth),
    )


def splits(facts: Facts, code: str, after: date, through: date, known_on: date = date.max) -> Iterator[Figure]:
    """The splits that `Facts.split_ratio` multiplies together."""
    for action in facts.actions_of(code):
        is_due = action.action == ActionKind.SPLIT and after < action.date <= through
        if is_due and action.ratio and action.is_known(known_on):
            label = message("Split of %(code)s on %(day)s, new shares per old", code=code, day=action.date)
            yield Figure(label, exactly(action.ratio), (_source(action),))


def classification(facts: Facts, code: str, day: date, label: Message, value: Message, *columns: str) -> Figure:
    """A classification on `day`, from the latest row that states each of the `columns`, else from the first."""
    rows = [row for row in facts.classifications_of(code) if row.date <= day]
    stated = ([row.date for row in rows if getattr(row, column) is not None] for column in columns)
    days = sorted({max(dates) for dates in stated if dates}) or [row.date for row in rows[:1]]
    return Figure(label, value, tuple(Source.on(Origin.SECURITIES, code, stated_on) for stated_on in days))


def holding(situation: Situation, code: str, day: date) -> Iterator[Figure]:
    """What the index holds of the stock on `day`, but for the change, and where that was last stated."""
    if (stated := situation.membership.stated(day).get(code)) is None:
        return
    since, held = stated
    source = (Source.on(Origin.HOLDINGS, code, since),)
    yield Figure(message("Factor of %(code)s since %(day)s", code=code, day=since), exactly(held.factor), source)
    if held.capping_ratio:
        yield Figure(message("Capping ratio"), exactly(held.capping_ratio), source)
    if held.planned_factor:
        yield Figure(message("Planned factor"), exactly(held.planned_factor), source)
    if situation.factors_follow_splits:
        yield from splits(situation.facts, code, since, day)


def rule_value(edition: Edition, parameter: Parameter[int] | Parameter[Decimal]) -> RuleValue:
    entry = edition.entry(parameter)  # type: ignore[misc]
    return RuleValue(parameter.label, digits(entry.value), entry.source, entry.basis)


def rule_percentage(edition: Edition, parameter: Parameter[Decimal]) -> RuleValue:
    entry = edition.entry(parameter)
    return RuleValue(parameter.label, percentage(entry.value), entry.source, entry.basis)


def _source(action: Action) -> Source:
    return Source.on(Origin.ACTIONS, action.code, action.date)
