"""The role accounts at work, through the same services as the pages."""

from datetime import timedelta

from calculation.choices import Choice
from calculation.registry import INDICES
from reviews.committee.checklist import unchecked_items
from reviews.committee.models import Opinion, Proposal
from reviews.committee.services import advising, approving, checking, preparing, publishing
from reviews.core import clock, jobs
from reviews.core.roles import Role
from reviews.demo.accounts import account_of
from reviews.indices import editions

_PAUSE = timedelta(minutes=7)


class Office:
    def __init__(self) -> None:
        self._accounts = {role: account_of(role) for role in Role}

    def adopt_editions(self) -> None:
        """Adopt and approve each ready-made edition, or only approve one that a visitor has adopted."""
        for index in INDICES.values():
            for known in editions.unadopted_editions(index):
                editions.adopt_edition(self._accounts[Role.ADMINISTRATOR], index, known.name)
        for edition in editions.waiting_editions().exclude(name=""):
            editions.approve_edition(self._accounts[Role.APPROVER], edition)

    def calculate(self, review: Proposal) -> None:
        jobs.run(preparing.calculate(self._accounts[Role.STAFF], review, _read(review)).pk)

    def choose(self, proposal: Proposal, choice: Choice) -> None:
        preparing.choose(self._accounts[Role.STAFF], proposal, _read(proposal), choice)

    def check(self, proposal: Proposal) -> None:
        seen = _read(proposal)
        if items := unchecked_items(proposal.current_revision):
            checking.check(self._accounts[Role.STAFF], proposal, seen, items)

    def publish(self, proposal: Proposal) -> None:
        """Take a calculated proposal all the way to its notice."""
        self._approve(proposal)
        publishing.publish(self._accounts[Role.STAFF], {proposal: _read(proposal)})

    def _approve(self, proposal: Proposal) -> None:
        if proposal.state != Proposal.State.CHECKED:
            self.check(proposal)
        if proposal.state == Proposal.State.IN_COMMITTEE:
            member, comment = self._accounts[Role.COMMITTEE], "The candidates follow from the ranking."
            advising.record_opinion(member, proposal, _read(proposal), Opinion.Stance.SUPPORT, comment)
        if proposal.state != Proposal.State.APPROVED:
            approving.approve(self._accounts[Role.APPROVER], proposal, _read(proposal))


def _read(proposal: Proposal) -> int:
    """Spend a few minutes on the proposal as it now stands, and note the revision seen."""
    clock.move_to(clock.now() + _PAUSE)
    proposal.refresh_from_db()
    return proposal.revision_number
