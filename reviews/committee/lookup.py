"""The one way for a view to reach a proposal: it keeps the embargo, and logs who looked."""

from datetime import timedelta

from django.shortcuts import get_object_or_404

from calculation.messages import message
from reviews.committee.models import Proposal
from reviews.core import audit, clock
from reviews.core.models import User

READ = "proposal.read"

# Paging through one proposal is one reading.
ONE_READING = timedelta(minutes=30)


def read_proposal(user: User, pk: int) -> Proposal:
    proposal = get_object_or_404(Proposal.objects.restrict(user).select_related("revision"), pk=pk)
    log_reading(user, proposal)
    return proposal


def log_reading(user: User, proposal: Proposal) -> None:
    if not proposal.is_embargoed:
        return
    number = proposal.revision_number
    readings = audit.entries_about(proposal).filter(actor=user, action=READ, at__gt=clock.now() - ONE_READING)
    if not readings.filter(details__revision=number).exists():
        audit.record(user, READ, proposal, message("Read the proposal while it was under embargo."), revision=number)
