from collections.abc import Sequence

from django.dispatch import receiver

from reviews.announcements.content import Content
from reviews.announcements.issuing import issue_notice
from reviews.announcements.mail.staff import tell, tell_people_awaited
from reviews.announcements.mail.subscribers import tell_subscribers
from reviews.announcements.packaging import queue_packages
from reviews.announcements.previews import words_of
from reviews.committee.models import Proposal, Question
from reviews.committee.signals import proposal_moved, proposals_published, question_answered, words_requested
from reviews.core.models import User
from reviews.core.roles import Role
from reviews.levels.holds import RELEASERS, can_release
from reviews.levels.models import Hold
from reviews.levels.signals import close_held, closes_published, misstatement_found, release_requested


@receiver(proposals_published)
def announce(proposals: Sequence[Proposal], **_: object) -> None:
    tell_subscribers(issue_notice(proposals))


@receiver(words_requested)
def word(proposal: Proposal, **_: object) -> dict[str, Content]:
    return words_of(proposal)


@receiver(proposal_moved)
def remind(proposal: Proposal, **_: object) -> None:
    tell_people_awaited(proposal)


@receiver(question_answered)
def tell_the_member(question: Question, **_: object) -> None:
    if question.asked_by.is_insider and question.proposal.is_open:
        tell([question.asked_by])


@receiver([close_held, misstatement_found])
def alert_staff(**_: object) -> None:
    tell(User.with_role(Role.STAFF))


@receiver([closes_published, misstatement_found])
def package(**_: object) -> None:
    queue_packages()


@receiver(close_held)
def alert_approvers(holds: Sequence[Hold], **_: object) -> None:
    if any(hold.check_failed.needs_approver for hold in holds):
        tell(User.with_role(Role.APPROVER))


@receiver(release_requested)
def ask_for_confirmation(holds: Sequence[Hold], **_: object) -> None:
    people = User.with_role(*RELEASERS)
    tell(person for person in people if any(can_release(person, hold) for hold in holds))
