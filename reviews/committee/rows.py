"""The rows of a proposal's checklist, as its page shows them."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.urls import reverse
from django.utils.http import urlencode

from calculation.choices import Option
from calculation.holdings import Change
from calculation.messages import Message, message
from calculation.outcome import Caution
from calculation.remedies import IMPORT_PREFIX, Remedy, remedy_for
from reviews.committee.models import Check, Opinion, Proposal, Question
from reviews.core.encoding import digest

_PLACES = {
    Remedy.IMPORTS: (message("Load the missing data"), "market:imports"),
    Remedy.DATA_WARNINGS: (message("Look into the data"), "market:warnings"),
    Remedy.SECURITIES: (message("Correct the classification"), "market:securities"),
    Remedy.ACTIONS: (message("Correct the corporate action"), "market:actions"),
    Remedy.DESIGNATIONS: (message("See the designation"), "market:designations"),
    Remedy.STARTING_STATE: (message("See the starting state"), "market:openings"),
    Remedy.OTHER_PROPOSALS: (message("See the index’s other proposals"), "committee:list"),
    Remedy.EDITIONS: (message("See the rules"), "indices:editions"),
}
_SEARCHED_BY_STOCK = {Remedy.SECURITIES, Remedy.ACTIONS, Remedy.DESIGNATIONS}


@dataclass(frozen=True)
class Tick:
    """An item of the checklist, and its check if it has one."""

    proposal: Proposal
    item: str
    check: Check | None

    @property
    def anchor(self) -> str:
        """An id for the item that is unique on a page of several proposals."""
        return f"item-{self.proposal.pk}-{digest(self.item)[:8]}"


@dataclass(frozen=True)
class ChangeRow:
    change: Change
    tick: Tick
    options: list[Option]
    questions: Sequence[Question] = ()
    objections: Sequence[Opinion] = ()


@dataclass(frozen=True)
class Link:
    label: Message
    address: str


@dataclass(frozen=True)
class WarningRow:
    caution: Caution
    tick: Tick

    @property
    def remedy(self) -> Link:
        """The page on which the warning's cause is fixed, narrowed to it where that page can be."""
        remedy, proposal = remedy_for(self.caution), self.tick.proposal
        if remedy == Remedy.OVERRIDES:
            return Link(message("Consider an override"), f"{proposal.get_absolute_url()}#overrides")
        query = {}
        if remedy == Remedy.DATA_WARNINGS:
            query = {"kind": self.caution.key.removeprefix(IMPORT_PREFIX)}
        elif remedy == Remedy.OTHER_PROPOSALS:
            query = {"index": proposal.index}
        elif remedy in _SEARCHED_BY_STOCK and len(self.caution.codes) == 1:
            query = {"q": self.caution.codes[0]}
        label, route = _PLACES[remedy]
        return Link(label, f"{reverse(route)}?{urlencode(query)}".removesuffix("?"))
