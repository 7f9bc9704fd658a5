"""Staff tick off each change and each warning."""

from collections import Counter
from collections.abc import Collection

from calculation.messages import Message, Refusal, message
from calculation.outcome import Outcome
from reviews.committee.checklist import caution_item, change_item, items_of, unchecked_items
from reviews.committee.models import Check, CheckUndoing, Proposal
from reviews.committee.progress import advance, log
from reviews.committee.revising import cancel_approval
from reviews.committee.services.guards import taking
from reviews.committee.workflow import Step
from reviews.core.models import User


def check(user: User, proposal: Proposal, seen: int, items: Collection[str], note: str = "") -> None:
    with taking(Step.CHECK, user, proposal, seen):
        revision, note = proposal.current_revision, note.strip()
        if not items or set(items) - set(items_of(revision.outcome)):
            raise Refusal("That is not on this revision's checklist.")
        if not (new := [item for item in unchecked_items(revision) if item in items]):
            raise Refusal("That has already been checked.")
        undone = Counter(revision.checks.values_list("item", flat=True))
        Check.objects.bulk_create(
            Check(revision=revision, item=item, checked_by=user, note=note, attempt=undone[item] + 1) for item in new
        )
        log(user, proposal, "checked", _summary(revision.outcome, new), items=new, comment=note)
        advance(proposal)


def undo_check(user: User, proposal: Proposal, seen: int, item: str) -> None:
    """Undo one's own check. An approval that rested on it is cancelled; the opinions stay."""
    with taking(Step.UNDO_CHECK, user, proposal, seen):
        revision = proposal.current_revision
        if (own := revision.checks.in_force().filter(item=item, checked_by=user).first()) is None:
            raise Refusal("You can undo only a check of your own.")
        CheckUndoing.objects.create(undone=own)
        summary = message("Undid this step: %(step)s", step=_summary(revision.outcome, [item]))
        log(user, proposal, "check_undone", summary, item=item)
        cancel_approval(proposal)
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
