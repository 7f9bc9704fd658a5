from collections.abc import Sequence

from django.dispatch import receiver

from reviews.announcements.content import Content
from reviews.announcements.issuing import issue_notice
from reviews.announcements.mail.staff import tell, tell_people_awaited
from reviews.announcements.mail.subscribers import tell_subscribers
from reviews.announcements.packaging import queue_packages
from reviews.announcements.previews import words_of
from reviews.committee.models import Proposal
from reviews.committee.signals import proposal_moved, proposals_published, words_requested
from reviews.core.models import User
from reviews.core.roles import Role
from reviews.levels.signals import close_held, closes_published, misstatement_found


@receiver(proposals_published)
def announce(proposals: Sequence[Proposal], **_: object) -> None:
    tell_subscribers(issue_notice(proposals))


@receiver(words_requested)
def word(proposal: Proposal, **_: object) -> dict[str, Content]:
    return words_of(proposal)


@receiver(proposal_moved)
def remind(proposal: Proposal, **_: object) -> None:
    tell_people_awaited(proposal)


@receiver([close_held, misstatement_found])
def alert_staff(**_: object) -> None:
    tell(User.with_role(Role.STAFF))


@receiver([closes_published, misstatement_found])
def package(**_: object) -> None:
    queue_packages()
