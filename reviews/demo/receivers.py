from django.conf import settings
from django.dispatch import receiver

from reviews.committee.models import Proposal
from reviews.committee.signals import proposal_moved


@receiver(proposal_moved)
def consult_the_other_members(proposal: Proposal, **_: object) -> None:
    if settings.DEMO and proposal.state == Proposal.State.IN_COMMITTEE:
        from reviews.demo.committee import answer_for_the_others  # every process loads this module

        answer_for_the_others(proposal)
