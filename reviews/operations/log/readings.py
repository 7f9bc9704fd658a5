"""The log tells of unpublished changes, so reading it is itself a reading under embargo."""

from collections.abc import Iterable

from reviews.committee.lookup import ONE_READING, READ, log_reading
from reviews.committee.models import Proposal
from reviews.core import audit, clock
from reviews.core.models import AuditEntry, User


def note_readings(user: User, shown: Iterable[AuditEntry]) -> None:
    """Log a reading of each unpublished proposal that these entries say something about.

    A fixed sentence, such as “Opened.”, says no more than the list of proposals does.
    """
    described = {entry.subject for entry in shown if entry.message.values or entry.details.get("comment")}
    recent = AuditEntry.objects.filter(actor=user, action=READ, at__gt=clock.now() - ONE_READING)
    noted = {(subject, details["revision"]) for subject, details in recent.values_list("subject", "details")}
    embargoed = Proposal.objects.filter(decision=None).select_related("revision").defer("revision__packed_outcome")
    for proposal in embargoed.order_by("id"):
        subject = audit.subject_of(proposal)
        if subject in described and (subject, proposal.revision_number) not in noted:
            log_reading(user, proposal)
