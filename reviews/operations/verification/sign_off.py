"""What people put their names to is what the log recorded at the time."""

from collections.abc import Iterator

from django.db.models import QuerySet

from calculation.messages import Message, message
from reviews.committee.models import Proposal
from reviews.core import audit
from reviews.core.encoding import digest
from reviews.core.models import AuditEntry
from reviews.operations.verification.log import is_logged


def approval_faults(proposal: Proposal) -> Iterator[Message]:
    revision = proposal.current_revision
    if set(revision.checks.in_force().values_list("checked_by", "item", "note")) != _logged_checks(proposal):
        yield message("The checks of revision %(number)s are not those in the log.", number=revision.number)
    approval = revision.approvals.filter(cancelled_at=None).first()
    if approval is None:
        yield message("Revision %(number)s has no approval.", number=revision.number)
        return
    details = {"revision": revision.number, "result": revision.result_digest, "comment": approval.comment}
    if not is_logged(proposal, "proposal.approved", by=approval.approved_by, **details):
        yield message("The approval of revision %(number)s is not the one in the log.", number=revision.number)


def advice_faults(proposal: Proposal) -> Iterator[Message]:
    revision = proposal.current_revision
    steps = _steps(proposal, "opinion").filter(details__revision=revision.number)
    logged = [(entry.actor_id, entry.details["stance"], entry.details["comment"]) for entry in steps]
    if list(revision.opinions.values_list("member", "stance", "comment")) != logged:
        yield message("The opinions on revision %(number)s are not those in the log.", number=revision.number)
    minutes = [digest([each.text, bytes(each.content)]) for each in proposal.minutes.all()]
    if minutes != [entry.details["digest"] for entry in _steps(proposal, "minutes")]:
        yield message("Its minutes are not those in the log.")


def _logged_checks(proposal: Proposal) -> set[tuple[int | None, str, str]]:
    """The checker, item and note of each check that the log leaves in force on the current revision."""
    in_force: dict[str, tuple[int | None, str, str]] = {}
    for entry in audit.entries_about(proposal).filter(details__revision=proposal.revision_number):
        details = entry.details
        if entry.action == "proposal.checked":
            in_force |= {item: (entry.actor_id, item, details.get("comment", "")) for item in details["items"]}
        elif entry.action == "proposal.checks_carried":
            in_force |= {item: (checker, item, note) for checker, item, note in details["checks"]}
        elif entry.action == "proposal.check_undone":
            in_force.pop(details["item"], None)
    return set(in_force.values())


def _steps(proposal: Proposal, step: str) -> QuerySet[AuditEntry]:
    return audit.entries_about(proposal).filter(action=f"proposal.{step}")
