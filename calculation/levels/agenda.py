"""Which stocks need a fresh look on which day, so that all other days cost only a sum."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import cache

from calculation.holdings import Change, Membership, Opening
from calculation.levels.rules import LevelRules
from calculation.levels.spin_offs import TemporaryHolding, temporary_holdings
from calculation.parameters import Amendment
from calculation.records import Action, ShareRecord
from calculation.situation import Situation

Cause = Change | Action | ShareRecord | TemporaryHolding | Amendment


class Agenda:
    def __init__(self, rules: LevelRules, situation: Situation, opening: Opening) -> None:
        self._rules, self._situation = rules, situation
        self._temporary = {each.code: each for each in temporary_holdings(rules, situation)}
        self._memberships = _by_stock(opening, situation.membership.changes)
        self.codes = self._memberships.keys() | self._temporary.keys()
        self._causes: dict[date, dict[str, list[Cause]]] = defaultdict(lambda: defaultdict(list))
        business_day = cache(situation.calendar.on_or_after)
        for code in sorted(self.codes):
            for day, cause in self._dated_causes(code):
                if day > opening.date:
                    self._causes[business_day(day)][code].append(cause)

    def causes(self, day: date) -> dict[str, list[Cause]]:
        """What may change a quantity or a base price at the open of `day`, in code order."""
        return self._causes.get(day, {})

    def days_after(self, day: date) -> list[date]:
        """The later days that have any cause, in order."""
        return sorted(later for later in self._causes if later > day)

    def quantity(self, code: str, day: date) -> Decimal | None:
        """Zero for a stock that is not held, and `None` for one whose share count is missing."""
        alone = replace(self._situation, membership=self._memberships.get(code, Membership()))
        if holding := alone.holdings(day).get(code):
            return self._rules.quantity(self._situation, holding, day)
        temporary = self._temporary.get(code)
        return temporary.quantity if temporary and temporary.first <= day <= temporary.last else Decimal(0)

    def _dated_causes(self, code: str) -> Iterator[tuple[date, Cause]]:
        facts = self._situation.facts
        changes = self._memberships[code].changes if code in self._memberships else ()
        yield from ((change.date, change) for change in changes)
        yield from ((action.date, action) for action in facts.actions_of(code))
        yield from ((record.date, record) for record in facts.shares_of(code))
        yield from ((amendment.starts_on, amendment) for amendment in self._situation.amendments)
        if temporary := self._temporary.get(code):
            yield temporary.first, temporary
            yield facts.calendar.next(temporary.last), temporary


def _by_stock(opening: Opening, changes: tuple[Change, ...]) -> dict[str, Membership]:
    """Each stock's own part of the membership, so that one look-up does not walk the whole list."""
    memberships = {each.code: Membership(Opening(opening.date, (each,))) for each in opening.holdings}
    for change in changes:
        memberships[change.code] = memberships.get(change.code, Membership()).with_changes([change])
    return memberships
