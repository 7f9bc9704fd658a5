"""Finding and resolving from one list, so that the two cannot disagree."""

from abc import abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from calculation.choices import Choice
from calculation.events.draft import Draft
from calculation.events.rules import UNCOVERED, Event, EventRules
from calculation.events.uncovered import UncoveredRules, resolve_uncovered
from calculation.outcome import Outcome
from calculation.records import Action
from calculation.situation import Situation


@dataclass(frozen=True)
class Matter:
    """An event and the rule that answers it. It is raised from `known_on`, but resolves on any day."""

    event: Event
    answer: Callable[[Draft], Outcome | None]
    known_on: date = date.min


def announced_on(action: Action) -> date:
    return min(action.announced_on or date.min, action.date)


class GuidebookEvents(EventRules):
    uncovered: UncoveredRules
    needs_committee = False

    @abstractmethod
    def matters(self, situation: Situation) -> Iterator[Matter]:
        """Everything on file that the membership has not answered."""

    def find(self, situation: Situation, today: date) -> list[Event]:
        events = (each.event for each in self.matters(situation) if each.known_on <= today)
        return sorted(events, key=lambda event: (event.timing.effective_date, event.codes, event.key))

    def resolve(self, situation: Situation, key: str, choices: Sequence[Choice] = ()) -> Outcome | None:
        draft = Draft(situation, choices, consults_committee=self.needs_committee)
        if key.startswith(UNCOVERED):
            return resolve_uncovered(draft, self.uncovered)
        matter = next((each for each in self.matters(situation) if each.event.key == key), None)
        return matter.answer(draft) if matter else None
