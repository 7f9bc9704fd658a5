"""What a new revision keeps of the one before it, so that what did not change is not done again."""

from calculation.corrections import substance
from calculation.messages import message
from calculation.outcome import Outcome
from reviews.committee.checklist import unchecked_items
from reviews.committee.models import Approval, NoticeException, Opinion, Proposal, Revision
from reviews.committee.progress import carry_checks, log
from reviews.committee.wording import words_still_approved


def carry_over(proposal: Proposal, earlier: Revision) -> None:
    """Copy to the current revision the sign-offs of `earlier` that still hold.

    1. Checks stay on the items that are the same.
    2. With the same changes, the opinions and any exception to the notice period stay.
    3. With no new warning and the same words in the notice as well, the approval stays.
    """
    carry_checks(proposal, earlier)
    revision = proposal.current_revision
    if not has_same_changes(earlier.outcome, revision.outcome):
        return
    _carry_opinions(proposal, earlier)
    _carry_exceptions(revision, earlier)
    approval = earlier.approvals.filter(cancelled_at=None).first()
    if approval and not unchecked_items(revision) and _has_same_words(proposal, approval):
        _carry_approval(proposal, approval)


def has_same_changes(before: Outcome, after: Outcome) -> bool:
    same_date = before.timing.effective_date == after.timing.effective_date
    return same_date and substance(before.changes) == substance(after.changes)


def _has_same_words(proposal: Proposal, approval: Approval) -> bool:
    """An approval from release 1.0 may name no words, and then holds only for an outcome that is the same in all."""
    if approval.words:
        return words_still_approved(proposal, approval)
    return approval.revision.outcome == proposal.current_revision.outcome


def _carry_opinions(proposal: Proposal, earlier: Revision) -> None:
    carried = Opinion.objects.bulk_create(
        Opinion(
            revision=proposal.current_revision,
            member_id=opinion.member_id,
            stance=opinion.stance,
            comment=opinion.comment,
            item=opinion.item,
            recorded_at=opinion.recorded_at,
            carried_from=opinion.carried_from or earlier.number,
        )
        for opinion in earlier.opinions.all()
    )
    if carried:
        summary = message("The opinions on revision %(number)s stay: the changes are the same.", number=earlier.number)
        opinions = [(opinion.member_id, opinion.stance, opinion.comment, opinion.item) for opinion in carried]
        log(None, proposal, "opinions_carried", summary, opinions=opinions)


def _carry_exceptions(revision: Revision, earlier: Revision) -> None:
    if earlier.outcome.timing == revision.outcome.timing:
        columns = ("publish_on", "reason", "requested_by_id", "requested_at", "consented_by_id", "consented_at")
        NoticeException.objects.bulk_create(
            NoticeException(revision=revision, **exception) for exception in earlier.exceptions.values(*columns)
        )


def _carry_approval(proposal: Proposal, approval: Approval) -> None:
    revision, given_on = proposal.current_revision, approval.carried_from or approval.revision.number
    Approval.objects.create(
        revision=revision,
        approved_by_id=approval.approved_by_id,
        approved_at=approval.approved_at,
        comment=approval.comment,
        words=approval.words,
        carried_from=given_on,
    )
    summary = message(
        "The approval of revision %(number)s stays: the changes and the notice are the same, and no warning is new.",
        number=given_on,
    )
    log(None, proposal, "approval_carried", summary, result=revision.result_digest, carried_from=given_on)
