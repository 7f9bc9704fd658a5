"""The role accounts at work, through the same services as the pages."""

from datetime import date, datetime, timedelta

from calculation.choices import Choice
from calculation.consultation import QUORUM
from calculation.holdings import ChangeKind
from calculation.registry import INDICES
from reviews.committee.checklist import open_changes, unchecked_items
from reviews.committee.market_hours import USUAL_TIME
from reviews.committee.models import Opinion, Proposal
from reviews.committee.people import opinions_that_count
from reviews.committee.services import advising, approving, asking, checking, preparing, publishing
from reviews.core import clock, jobs
from reviews.core.roles import Role
from reviews.demo import committee
from reviews.demo.accounts import FELLOW_MEMBERS, account_of
from reviews.indices import editions
from reviews.meetings import services as meetings
from reviews.meetings.models import Meeting

# Short, so that all of a day's notices fit between the usual time and midnight.
_PAUSE = timedelta(minutes=1)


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

    def appoint_the_committee(self) -> None:
        """Five members, and a quorum of three wherever the guidebook asks for them."""
        for number in FELLOW_MEMBERS.values():
            account_of(Role.COMMITTEE, number)
        for index in INDICES.values():
            if index.consultation:
                values, source = {QUORUM.key: committee.QUORUM}, "The committee’s terms of reference"
                edition = editions.enter_edition(
                    self._accounts[Role.ADMINISTRATOR], index, clock.today(), values, source
                )
                editions.approve_edition(self._accounts[Role.APPROVER], edition)

    def call_a_meeting(self, proposals: list[Proposal], day: date) -> Meeting:
        return meetings.call(self._accounts[Role.STAFF], day, self._accounts[Role.COMMITTEE], proposals)

    def ask_and_answer(self, review: Proposal) -> None:
        """A member asks about the review's first deletion before staff have checked it."""
        item = next(item for item, change in open_changes(review).items() if change.kind == ChangeKind.DELETE)
        asked = "Would a later base date have kept this stock in the index?"
        question = asking.ask(account_of(Role.COMMITTEE, 2), review, asked, item)
        answer = "The guidebook fixes the base date. The Ranking tab shows how far the stock is from each cut-off."
        asking.answer(self._accounts[Role.STAFF], question, answer)

    def calculate(self, review: Proposal) -> None:
        jobs.run(preparing.calculate(self._accounts[Role.STAFF], review, _read(review)).pk)

    def choose(self, proposal: Proposal, choice: Choice) -> None:
        preparing.choose(self._accounts[Role.STAFF], proposal, _read(proposal), choice)

    def check(self, proposal: Proposal) -> None:
        seen = _read(proposal)
        if items := unchecked_items(proposal.current_revision):
            checking.check(self._accounts[Role.STAFF], proposal, seen, items)

    def publish(self, proposal: Proposal) -> None:
        """Take a calculated proposal all the way to its notice, which waits for the usual time after the close."""
        self._approve(proposal)
        seen = _read(proposal)
        clock.move_to(max(clock.now(), datetime.combine(clock.today(), USUAL_TIME, clock.TOKYO)))
        publishing.publish(self._accounts[Role.STAFF], {proposal: seen})

    def _approve(self, proposal: Proposal) -> None:
        if proposal.state != Proposal.State.CHECKED:
            self.check(proposal)
        if proposal.state == Proposal.State.IN_COMMITTEE:
            member, comment = self._accounts[Role.COMMITTEE], "I have no further questions."
            advising.record_opinion(member, proposal, _read(proposal), Opinion.Stance.SUPPORT, comment)
            if proposal.kind == Proposal.Kind.REVIEW:
                self._minute_a_meeting(proposal)
        if proposal.state != Proposal.State.APPROVED:
            approving.approve(self._accounts[Role.APPROVER], proposal, _read(proposal))

    def _minute_a_meeting(self, review: Proposal) -> None:
        staff, meeting = self._accounts[Role.STAFF], self.call_a_meeting([review], clock.today())
        meetings.record_attendance(
            staff, meeting, [staff, *(opinion.member for opinion in opinions_that_count(review))]
        )
        meetings.record_minutes(staff, meeting, {review.pk: "Staff explained the ranking and the sector balance."})


def _read(proposal: Proposal) -> int:
    """Spend a minute on the proposal as it now stands, and note the revision seen."""
    clock.move_to(clock.now() + _PAUSE)
    proposal.refresh_from_db()
    return proposal.revision_number
