"""New revisions: the only way in which a proposal's content changes."""

from calculation.corrections import differences
from calculation.index import Index
from calculation.messages import Message, Refusal, message
from calculation.outcome import Outcome
from reviews.committee.computing import compute, result_digest
from reviews.committee.gathering import gather_inputs, precedence
from reviews.committee.inputs import Inputs
from reviews.committee.models import Approval, Proposal, Revision
from reviews.committee.models.proposal import Kind, State
from reviews.committee.progress import log, move, restart
from reviews.committee.wording import review_words_of
from reviews.core import clock
from reviews.core.encoding import digest, to_json
from reviews.core.locks import exclusive
from reviews.core.models import User

Result = Outcome | Refusal | None


def attempt(proposal: Proposal, inputs: Inputs) -> Result:
    try:
        return compute(proposal, inputs)
    except Refusal as refusal:
        return refusal


def add_revision(proposal: Proposal, inputs: Inputs, outcome: Outcome, user: User | None, cause: Message) -> None:
    """Checks and opinions stay with the old revision, so the new one starts with none."""
    cancel_approval(proposal)
    proposal.revision = Revision.objects.create(
        proposal=proposal,
        number=proposal.revision_number + 1,
        prepared_by=user,
        stored_cause=to_json(cause),
        stored_inputs=to_json(inputs),
        inputs_digest=digest(inputs),
        packed_outcome=Revision.pack(outcome),
        result_digest=result_digest(outcome),
    )
    proposal.revision.outcome = outcome  # spares unpacking it again
    proposal.describe(outcome.title, outcome.timing)
    proposal.settles_on = max([proposal.effective_date, *(change.date for change in outcome.changes)])
    proposal.stored_choices, proposal.confirmed_inputs = to_json(inputs.choices), digest(inputs)
    restart(proposal)
    log(user, proposal, "revised", cause, inputs=digest(inputs), result=result_digest(outcome))


def cancel_approval(proposal: Proposal) -> None:
    in_force = Approval.objects.filter(revision__proposal=proposal, cancelled_at=None)
    if in_force.update(cancelled_at=clock.now()):
        log(None, proposal, "approval_cancelled", message("The approval, and any release time, was cancelled."))


def recalculate(proposal_id: int, user: User | None = None, *, seen: int | None = None) -> None:
    """Bring an open proposal up to date. Asked by a person, this makes a revision.

    If they have had one since revision `seen`, this is a second click or a job's second run, and must undo no checks.
    The rules run outside the lock, and run again if the inputs moved meanwhile.
    """
    while True:
        proposal = Proposal.objects.get(pk=proposal_id)
        if not proposal.is_open or proposal.kind == Kind.STATEMENT:
            return
        inputs = gather_inputs(proposal)
        if user is None and digest(inputs) == proposal.confirmed_inputs:
            return
        result = attempt(proposal, inputs)
        with exclusive():
            proposal.refresh_from_db()
            if seen is not None and proposal.revisions.filter(number__gt=seen, prepared_by=user).exists():
                return
            if proposal.is_open and gather_inputs(proposal) == inputs:
                take_result(proposal, inputs, result, user)
                return


def refresh_open(index: Index) -> None:
    """Recalculate whatever is out of date, in order of precedence. A review waits until staff start it."""
    proposals = Proposal.objects.unfinished().filter(index=index.slug).exclude(kind=Kind.REVIEW, state=State.DUE)
    order: list[int] = []
    # A recalculation can move a date, and with it the order.
    for _ in range(len(proposals)):
        previous, order = order, [each.pk for each in sorted(proposals.all(), key=precedence)]
        if order == previous:
            break
        for pk in order:
            recalculate(pk)
    review_words_of(proposals)


def take_result(proposal: Proposal, inputs: Inputs, result: Result, user: User | None = None) -> None:
    proposal.confirmed_inputs = digest(inputs)
    if isinstance(result, Refusal):
        _block(proposal, result.message, user)
    elif result is None or _has_nothing_to_correct(proposal, inputs, result):
        _lapse(proposal)
    elif user:
        add_revision(proposal, inputs, result, user, message("Calculated."))
    elif _is_news(proposal, result):
        add_revision(proposal, inputs, result, None, _cause(proposal, inputs))
    else:
        proposal.save()


def _has_nothing_to_correct(proposal: Proposal, inputs: Inputs, outcome: Outcome) -> bool:
    return (
        not proposal.is_optional and inputs.published is not None and not differences(inputs.published, outcome.changes)
    )


def _is_news(proposal: Proposal, outcome: Outcome) -> bool:
    revision = proposal.revision
    if revision is None or proposal.state in {State.DUE, State.BLOCKED}:
        return True
    if revision.checks.exists() or revision.opinions.exists():
        return result_digest(outcome) != revision.result_digest
    return outcome != revision.outcome


def _cause(proposal: Proposal, inputs: Inputs) -> Message:
    if proposal.revision is None:
        return message("Calculated from the facts on file.")
    before = proposal.revision.inputs
    if (before.pending, before.pin.decision_ids) != (inputs.pending, inputs.pin.decision_ids):
        return message("Recalculated because it overlaps another proposal on this index.")
    if before.pin.edition_ids != inputs.pin.edition_ids:
        return message("Recalculated under a new edition of the rules.")
    if before.pin.import_id != inputs.pin.import_id:
        return message("Recalculated because newer data changes the result.")
    return message("Recalculated because the result no longer holds.")


def _block(proposal: Proposal, obstacle: Message, user: User | None) -> None:
    if user is None and (proposal.state, proposal.obstacle) == (State.BLOCKED, obstacle):
        proposal.save()
        return
    cancel_approval(proposal)
    move(proposal, State.BLOCKED, obstacle)
    log(user, proposal, "blocked", message("Could not be calculated. %(cause)s", cause=obstacle))


def _lapse(proposal: Proposal) -> None:
    cancel_approval(proposal)
    proposal.has_lapsed = True
    move(proposal, State.WITHDRAWN)
    log(None, proposal, "lapsed", message("Withdrawn, because the facts no longer call for it."))
