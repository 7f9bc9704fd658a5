from collections.abc import Sequence

from django.dispatch import receiver

from reviews.announcements.issuing import issue_notice
from reviews.committee.models import Proposal
from reviews.committee.signals import proposals_published


@receiver(proposals_published)
def announce(proposals: Sequence[Proposal], **_: object) -> None:
    issue_notice(proposals)
