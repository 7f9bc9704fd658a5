"""The market's prices as one index sees them: a successor starts from what that index held."""

from datetime import date
from fractions import Fraction

from calculation.records import Action
from calculation.situation import Situation


class Pricing:
    def __init__(self, situation: Situation) -> None:
        self._situation = situation

    def price(self, code: str, day: date, traded_by: date) -> Fraction | None:
        """The price at the close of `traded_by`, taken ex-rights up to `day`."""
        return self._situation.facts.projected_price(code, traded_by, day, self._origin(code, day))

    def _origin(self, code: str, day: date) -> Action | None:
        """Of a joint parent's predecessors, the one that was a constituent (Nikkei 225 guidebook 3(1))."""
        origins = [each for each in self._situation.facts.origins_of(code) if each.date <= day]
        return next(filter(self._was_held, origins), None) if len(origins) > 1 else None

    def _was_held(self, action: Action) -> bool:
        return action.code in self._situation.membership.stated(self._situation.calendar.previous(action.date))
