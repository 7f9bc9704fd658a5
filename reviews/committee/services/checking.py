"""Staff tick off each change and each warning."""

from collections.abc import Collection

from calculation.messages import Message, Refusal, message
from calculation.outcome import Outcome
from reviews.committee.checklist import caution_item, change_item, items_of, unchecked_items
from reviews.committee.models import Check, Proposal
from reviews.committee.progress import advance, log
from reviews.committee.services.guards import taking
from reviews.committee.workflow import Step
from reviews.core.models import User


def check(user: User, proposal: Proposal, seen: int, items: Collection[str]) -> None:
    with taking(Step.CHECK, user, proposal, seen):
        revision = proposal.current_revision
        if not items or set(items) - set(items_of(revision.outcome)):
            raise Refusal("That is not on this revision's checklist.")
        if not (new := [item for item in unchecked_items(revision) if item in items]):
            raise Refusal("That has already been checked.")
        Check.objects.bulk_create(Check(revision=revision, item=item, checked_by=user) for item in new)
        log(user, proposal, "checked", _summary(revision.outcome, new), items=new)
        advance(proposal)


def check_changes(user: User, proposal: Proposal, seen: int) -> None:
    """A batch is checked as one. Its warnings must still be acknowledged one by one."""
    check(user, proposal, seen, {change_item(change) for change in proposal.current_revision.outcome.changes})


def _summary(outcome: Outcome, items: list[str]) -> Message:
    if len(items) > 1:
        return message("Checked %(count)s items together.", count=len(items))
    for change in outcome.changes:
        if change_item(change) in items:
            return message("Checked the change to %(code)s.", code=change.code)
    for caution in outcome.cautions:
        if caution_item(caution) in items:
            return message("Acknowledged a warning: %(warning)s", warning=caution.message)
    return message("Checked the text of the notice.")
