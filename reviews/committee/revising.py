"""New revisions: the only way in which a proposal's content changes."""

from calculation.index import Index
from calculation.messages import Message, Refusal, message
from calculation.outcome import Outcome
from reviews.committee.carrying import carry_over
from reviews.committee.comparing import divergence_of
from reviews.committee.computing import Result, attempt, result_digest, signed_content
from reviews.committee.gathering import gather_inputs, precedence
from reviews.committee.inputs import Inputs
from reviews.committee.models import Approval, Proposal, Revision
from reviews.committee.models.proposal import Kind, State
from reviews.committee.progress import follow_the_quorum, log, move, restart
from reviews.committee.wording import review_words_of
from reviews.core import clock
from reviews.core.encoding import digest, to_json
from reviews.core.locks import exclusive
from reviews.core.models import User


def add_revision(
    proposal: Proposal, inputs: Inputs, outcome: Outcome, user: User | None, cause: Message, *, afresh: bool = False
) -> None:
    """Make `outcome` the proposal's content. The sign-offs that still hold carry over, unless it starts `afresh`."""
    earlier = proposal.revision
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
    proposal.save()
    log(user, proposal, "revised", cause, inputs=digest(inputs), result=result_digest(outcome))
    if earlier and not afresh:
        carry_over(proposal, earlier)
    if not proposal.revision.approvals.exists():
        cancel_approval(proposal)
    restart(proposal)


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
    # An approval from release 1.0 must name its words before a new revision can be compared with them.
    review_words_of(proposals.filter(revision__approvals__words="").distinct())
    order: list[int] = []
    # A recalculation can move a date, and with it the order.
    for _ in range(len(proposals)):
        previous, order = order, [each.pk for each in sorted(proposals.all(), key=precedence)]
        if order == previous:
            break
        for pk in order:
            recalculate(pk)
    review_words_of(proposals)
    follow_the_quorum(proposals)


def take_result(proposal: Proposal, inputs: Inputs, result: Result, user: User | None = None) -> None:
    """Record what the rule gave on `inputs`. The caller holds the lock. The first step that applies is taken:

    1. The proposal lapses if its cause has gone: its fact or, for a required correction, the notice's error.
    2. It is blocked if the rule refused.
    3. It gets a new revision if a person asked, or if the result differs in what people check.
    4. Otherwise it only notes that these inputs have been tried.
    """
    proposal.confirmed_inputs = digest(inputs)
    if result is None or not _still_has_cause(proposal, inputs, result):
        lapse(proposal)
    elif isinstance(result, Refusal):
        _block(proposal, result.message, user)
    elif user:
        add_revision(proposal, inputs, result, user, message("Calculated."))
    elif _is_news(proposal, result):
        add_revision(proposal, inputs, result, None, _cause(proposal, inputs))
    else:
        proposal.save()


def _still_has_cause(proposal: Proposal, inputs: Inputs, result: Result) -> bool:
    """One that staff started needs none, but becomes required if the facts contradict changes still to come."""
    notice = proposal.corrects
    if notice is None or (proposal.is_optional and notice.settles_on <= clock.today()):
        return True
    if divergence := divergence_of(proposal, inputs, result):
        proposal.divergence, proposal.is_optional = divergence, False
    return bool(divergence) or proposal.is_optional


def _is_news(proposal: Proposal, outcome: Outcome) -> bool:
    revision = proposal.revision
    if revision is None or proposal.state in {State.DUE, State.BLOCKED}:
        return True
    if revision.checks.exists() or revision.opinions.exists():
        return signed_content(outcome) != signed_content(revision.outcome)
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


def lapse(proposal: Proposal) -> None:
    cancel_approval(proposal)
    proposal.has_lapsed = True
    move(proposal, State.WITHDRAWN)
    log(None, proposal, "lapsed", message("Withdrawn, because the facts no longer call for it."))
