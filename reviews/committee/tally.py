"""Where the committee stands on a proposal's current revision."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from calculation.messages import Message, message
from reviews.committee import people
from reviews.committee.models import Conflict, Opinion, Proposal
from reviews.committee.models.proposal import UNDER_WAY
from reviews.core.encoding import digest
from reviews.core.models import User

Stance = Opinion.Stance


@dataclass(frozen=True)
class Tally:
    """Each member counts once, by their latest opinion. One who objects to a single change counts as objecting."""

    proposal: Proposal

    @cached_property
    def opinions(self) -> list[Opinion]:
        return people.opinions_that_count(self.proposal)

    @cached_property
    def conflicts(self) -> list[Conflict]:
        return people.conflicts_of(self.proposal)

    @cached_property
    def members_not_heard(self) -> list[User]:
        """Once the proposal has left its path, nobody is waited for."""
        return people.members_not_heard(self.proposal) if self.proposal.state in UNDER_WAY else []

    @cached_property
    def quorum(self) -> int:
        """0 where the guidebook does not ask for the committee."""
        return people.quorum_of(self.proposal) if self.proposal.current_revision.outcome.needs_committee else 0

    @property
    def is_short(self) -> bool:
        return len(self.opinions) < self.quorum

    @property
    def has_something_to_say(self) -> bool:
        return bool(self.quorum or self.opinions or self.conflicts or self.earlier_objections)

    @cached_property
    def objections(self) -> list[Opinion]:
        """Every one that stands, to the whole revision or to one change."""
        objectors = [opinion.member_id for opinion in self.opinions if opinion.stance == Stance.OBJECTION]
        return _standing(self.proposal.current_revision.opinions.filter(member__in=objectors).select_related("member"))

    @property
    def objections_digest(self) -> str:
        """An approver's form carries it, so that nobody approves over an objection that they have not seen."""
        return digest([(objection.member_id, objection.item, objection.comment) for objection in self.objections])

    @property
    def positions(self) -> list[Opinion]:
        """The objections, and then the other members' opinions."""
        return [*self.objections, *(opinion for opinion in self.opinions if opinion.stance != Stance.OBJECTION)]

    @cached_property
    def earlier_objections(self) -> list[Opinion]:
        """Those to earlier revisions, of members who have said nothing since.

        They do not count. They are shown so that a new revision cannot hide them from the approver.
        """
        settled = {opinion.member_id for opinion in self.opinions} | {conflict.member_id for conflict in self.conflicts}
        earlier = Opinion.objects.filter(revision__proposal=self.proposal, carried_from=None)
        with_revision = earlier.select_related("member", "revision").defer("revision__packed_outcome")
        return _standing(with_revision.exclude(member__in=settled))

    @property
    def counts(self) -> Message:
        given = Counter(opinion.stance for opinion in self.opinions)
        return message(
            "Support %(support)s · Objection %(objection)s · Abstention %(abstention)s · Recused %(recused)s",
            support=given[Stance.SUPPORT],
            objection=given[Stance.OBJECTION],
            abstention=given[Stance.ABSTENTION],
            recused=len(self.conflicts),
        )

    @property
    def standing(self) -> Message:
        """Whether the quorum is met, in a sentence."""
        figures = {"given": len(self.opinions), "quorum": self.quorum}
        if not self.quorum:
            return message("The guidebook does not ask for the committee’s opinion.")
        if not self.is_short:
            return message("Quorum met: %(given)s answered, %(quorum)s needed.", **figures)
        if self.members_not_heard or self.proposal.state not in UNDER_WAY:
            return message("No quorum: %(given)s answered, %(quorum)s needed.", **figures)
        return message("No quorum, and no other member can answer: %(given)s answered, %(quorum)s needed.", **figures)


def _standing(opinions: Iterable[Opinion]) -> list[Opinion]:
    """A member's objections add up, the latest on each subject, until they support or abstain."""
    by_member: defaultdict[int, dict[str, Opinion]] = defaultdict(dict)
    for opinion in opinions:
        if opinion.stance == Stance.OBJECTION:
            by_member[opinion.member_id][opinion.item] = opinion
        else:
            by_member[opinion.member_id].clear()
    return [objection for own in by_member.values() for objection in own.values()]
