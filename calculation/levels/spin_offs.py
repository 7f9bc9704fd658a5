"""Spun-off companies, held from the ex-date through their listing date (Bank Top 10 guidebook 4(5))."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from calculation.holdings import Change, ChangeKind, Holding, Reason, SpinOffTerms, last_changes
from calculation.levels.rules import LevelRules
from calculation.messages import message
from calculation.records import Action, ActionKind
from calculation.rounding import times
from calculation.situation import Situation


@dataclass(frozen=True)
class TemporaryHolding:
    code: str
    quantity: Decimal
    first: date
    last: date
    action: Action


def temporary_holdings(rules: LevelRules, situation: Situation) -> list[TemporaryHolding]:
    spin_offs = (action for action in situation.facts.actions if action.action == ActionKind.SPIN_OFF)
    by_facts = [holding for action in spin_offs if (holding := _holding_from(action, rules, situation))]
    if situation.as_announced_after is None:
        return by_facts
    return _as_announced(situation, by_facts, situation.as_announced_after)


def temporary_changes(rules: LevelRules, situation: Situation) -> Iterator[Change]:
    """Each temporary holding as its entry and its exit. One that came with the starting state has no entry."""
    opening, reason = situation.membership.opening, Reason(ActionKind.SPIN_OFF.value, message("Spin-off"))
    for held in temporary_holdings(rules, situation):
        terms = SpinOffTerms(held.action.code, held.action.price)
        if opening is None or held.first > opening.date:
            holding = Holding(held.code, held.quantity).with_places(situation.factor_places)
            yield Change(held.first, held.code, ChangeKind.ADD, reason, holding, spin_off=terms)
        yield Change(situation.calendar.next(held.last), held.code, ChangeKind.DELETE, reason, spin_off=terms)


def _as_announced(situation: Situation, by_facts: list[TemporaryHolding], closed: date) -> list[TemporaryHolding]:
    """What the closes up to `closed` have held stands, and the notices say the rest. Loaded history needs none."""
    temporary = situation.membership.temporary
    exits = last_changes(change for change in temporary if change.kind == ChangeKind.DELETE)
    last_days = {code: situation.calendar.previous(change.date) for code, change in exits.items()}
    begun = {}
    for held in by_facts:
        if held.first <= max(closed, situation.membership.settled_through):
            last = max(closed, last_days.get(held.code, held.last)) if held.last >= closed else held.last
            begun[held.code] = replace(held, last=last)
    entries = last_changes(change for change in temporary if change.holding)
    announced = [
        TemporaryHolding(code, entry.holding.factor, entry.date, last_days[code], _action_of(situation, entry))
        for code, entry in entries.items()
        if entry.holding and entry.date > closed and code in last_days and code not in begun
    ]
    return [*begun.values(), *announced]


def _action_of(situation: Situation, entry: Change) -> Action:
    """The spin-off on file, or what its notice says of one that has been called off since."""
    parent = entry.spin_off.parent if entry.spin_off else ""
    return situation.facts.origin_of(entry.code) or Action(parent, ActionKind.SPIN_OFF, entry.date, new_code=entry.code)


def _holding_from(action: Action, rules: LevelRules, situation: Situation) -> TemporaryHolding | None:
    if not (rules.spin_offs_held and action.new_code and action.ratio and action.new_listing_date):
        return None
    ex_date, last = (situation.calendar.on_or_after(day) for day in (action.date, action.new_listing_date))
    opening = situation.membership.opening
    first = max(ex_date, opening.date) if opening else ex_date
    if first > last or not situation.edition(ex_date)[rules.spin_offs_held]:
        return None
    parent = situation.holdings(first).get(action.code)
    quantity = parent and rules.quantity(situation, parent, first)
    if not quantity:
        return None
    first = max(first, _announced_entry(situation, action.new_code))
    return TemporaryHolding(action.new_code, times(quantity, action.ratio), first, max(first, last), action)


def _announced_entry(situation: Situation, code: str) -> date:
    """A notice that missed the ex-date names a later day, and the company is not held before it."""
    entries = (change for change in situation.membership.temporary if change.kind == ChangeKind.ADD)
    return max((entry.date for entry in entries if entry.code == code), default=date.min)
