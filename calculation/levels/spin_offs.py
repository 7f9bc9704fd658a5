"""Spun-off companies, held from the ex-date through their listing date (Bank Top 10 guidebook 4(5))."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from calculation.holdings import ChangeKind
from calculation.levels.rules import LevelRules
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
    return [holding for action in spin_offs if (holding := _holding_from(action, rules, situation))]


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
