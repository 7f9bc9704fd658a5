"""The committee's other members, who answer by themselves so that a visitor's opinion completes the quorum."""

from reviews.committee import people
from reviews.committee.models import Opinion, Proposal
from reviews.committee.services import advising
from reviews.core.roles import Role
from reviews.demo.accounts import FELLOW_MEMBERS

QUORUM = 3
_COMMENTS = ("The candidates follow from the ranking.", "")


def answer_for_the_others(proposal: Proposal) -> None:
    """Leave the quorum one short for the visitor, or complete it if the visitor has answered or is recused."""
    while proposal.state == Proposal.State.IN_COMMITTEE:
        not_heard = people.members_not_heard(proposal)
        fellows = [member for member in not_heard if member.username in FELLOW_MEMBERS]
        left_to_the_visitor = any(member.username == Role.COMMITTEE for member in not_heard)
        given = len(people.opinions_that_count(proposal))
        if not fellows or given + left_to_the_visitor >= people.quorum_of(proposal):
            return
        comment = _COMMENTS[given % len(_COMMENTS)]
        advising.record_opinion(fellows[0], proposal, proposal.revision_number, Opinion.Stance.SUPPORT, comment)
