"""The spin-offs of constituents."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from calculation.events.draft import timing_of
from calculation.events.refs import ref_of
from calculation.events.rules import Event
from calculation.events.tenure import Tenure
from calculation.messages import message
from calculation.records import Action, ActionKind
from calculation.situation import Situation


@dataclass(frozen=True)
class SpinOff:
    action: Action
    new_code: str
    ex_date: date
    listing_date: date

    @property
    def subject(self) -> tuple[str, str]:
        """The reason's key and the stock of the changes that answer it."""
        return ActionKind.SPIN_OFF.value, self.new_code

    def event(self, situation: Situation, day: date) -> Event:
        ref, codes = ref_of(self.action), (self.action.code, self.new_code)
        title = message("Spin-off of %(new)s from %(code)s", new=self.new_code, code=self.action.code)
        return Event(f"spin-off:{ref}", title, timing_of(situation, day), (ref,), codes)


def spin_offs(situation: Situation) -> Iterator[SpinOff]:
    """Those whose parent is a constituent on the ex-date."""
    tenure, calendar = Tenure(situation.membership), situation.calendar
    for action in situation.facts.actions:
        if action.action == ActionKind.SPIN_OFF and action.new_code:
            ex_date = calendar.on_or_after(action.date)
            if tenure.holds(action.code, ex_date):
                listing_date = calendar.on_or_after(action.new_listing_date or ex_date)
                yield SpinOff(action, action.new_code, ex_date, listing_date)
