"""An index: its name and the three chapters of its guidebook."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from calculation.events.rules import EventRules
from calculation.facts import Facts
from calculation.holdings import Membership
from calculation.levels.rules import LevelRules
from calculation.messages import Message, Refusal
from calculation.method import Method
from calculation.parameters import Amendment, Edition, Parameter, ReadyMadeEdition
from calculation.reviewing.rules import ReviewRules
from calculation.situation import Situation


@dataclass(frozen=True)
class Index:
    slug: str
    name: Message
    factor_name: Message
    reviews: ReviewRules | None
    events: EventRules
    levels: LevelRules
    factors_follow_splits: bool = False
    factor_places: int = 0
    # The numbers of constituents that the guidebook allows, if it sets any.
    allowed_counts: Callable[[Edition], range | None] = lambda edition: None
    ready_made_editions: tuple[ReadyMadeEdition, ...] = ()
    has_factors: bool = True
    names_in_files: tuple[str, ...] = ()
    description: Message | None = None
    method: Method = field(default_factory=Method)
    # The house rules for consulting the committee, if the guidebook asks for that.
    consultation: tuple[Parameter[Any], ...] = ()

    @property
    def parameters(self) -> dict[str, Parameter[Any]]:
        chapters = (self.reviews, self.events, self.levels)
        in_chapters = (parameter for chapter in chapters if chapter for parameter in chapter.parameters)
        return {parameter.key: parameter for parameter in (*in_chapters, *self.consultation)}

    def ready_made_edition(self, name: str) -> ReadyMadeEdition:
        known = {edition.name: edition for edition in self.ready_made_editions}
        if not known:
            raise Refusal("%(index)s has no ready-made edition.", index=self.name)
        if name not in known:
            raise Refusal(
                "%(index)s has no ready-made edition “%(name)s”. Choose from: %(known)s.",
                index=self.name,
                name=name,
                known=", ".join(known),
            )
        return known[name]

    def as_if_adopted(self, situation: Situation, name: str | None) -> Situation:
        """The situation under the ready-made edition `name`, if one is named and is not adopted already."""
        if name is None or (edition := self.ready_made_edition(name)).is_among(situation.amendments):
            return situation
        adopted = edition.amendment(situation.amendments, self.parameters.values())
        return replace(situation, amendments=(*situation.amendments, adopted))

    def situation(self, facts: Facts, membership: Membership, amendments: tuple[Amendment, ...] = ()) -> Situation:
        membership = membership.with_places(self.factor_places)
        situation = Situation(facts, membership, amendments, self.factors_follow_splits, self.factor_places)
        opening = membership.opening
        if opening is None or opening.holdings:
            return situation
        derived = replace(opening, holdings=self.events.opening_list(situation, opening.date))
        return replace(situation, membership=replace(membership, opening=derived))
