"""Finding and resolving from one list, so that the two cannot disagree."""

from abc import abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

from calculation.choices import Choice
from calculation.events.draft import Draft
from calculation.events.rules import UNCOVERED, Event, EventRules
from calculation.events.uncovered import UncoveredRules, resolve_uncovered
from calculation.holdings import Change
from calculation.outcome import Outcome
from calculation.records import Action
from calculation.situation import Situation


@dataclass(frozen=True)
class Matter:
    """An event and the rule that answers it. It is raised from `known_on`, but resolves on any day.

    `subject` is the reason's key and the stock of the change that answers it. By that, a fact that is cancelled and
    entered again is known for the same matter.
    """

    event: Event
    answer: Callable[[Draft], Outcome | None]
    known_on: date = date.min
    subject: tuple[str, str] | None = None


def announced_on(action: Action) -> date:
    return min(action.announced_on or date.min, action.date)


class GuidebookEvents(EventRules):
    uncovered: UncoveredRules
    needs_committee = False

    @abstractmethod
    def matters(self, situation: Situation) -> Iterator[Matter]:
        """Everything on file that the membership has not answered."""

    def find(self, situation: Situation, today: date) -> list[Event]:
        matters = self._unsettled_matters(replace(situation, today=today))
        events = (matter.event for matter, _ in matters if matter.known_on <= today)
        return sorted(events, key=lambda event: (event.timing.effective_date, event.codes, event.key))

    def resolve(self, situation: Situation, key: str, choices: Sequence[Choice] = ()) -> Outcome | None:
        if key.startswith(UNCOVERED):
            return resolve_uncovered(Draft(situation, choices, consults_committee=self.needs_committee), self.uncovered)
        for matter, seen_in in self._unsettled_matters(situation):
            if matter.event.key == key:
                return matter.answer(Draft(seen_in, choices, consults_committee=self.needs_committee))
        return None

    def follow(self, situation: Situation, key: str, announced: Sequence[Change]) -> Event | None:
        matters = [matter for matter, _ in self._unsettled_matters(situation)]
        if any(matter.event.key == key for matter in matters):
            return None
        subjects = {(change.reason.key, change.code) for change in announced}
        alike = (matter.event for matter in matters if matter.subject in subjects)
        return min(alike, key=lambda event: event.timing.effective_date, default=None)

    def _unsettled_matters(self, situation: Situation) -> Iterator[tuple[Matter, Situation]]:
        """Each matter with the situation to answer it in. Loaded history settles no fact that came after it."""
        membership, found = situation.membership, set()
        for matter in self.matters(situation):
            found.add(matter.event.key)
            yield matter, situation
        if membership.opening and (late := set(membership.late_refs)):
            reopened = replace(situation, membership=replace(membership, settled_through=membership.opening.date))
            for matter in self.matters(reopened):
                if matter.event.key not in found and not late.isdisjoint(matter.event.refs):
                    yield matter, reopened
