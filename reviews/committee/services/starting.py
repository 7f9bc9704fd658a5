"""Staff open, withdraw and reopen proposals."""

from datetime import date
from uuid import uuid4

from calculation.events.rules import UNCOVERED
from calculation.index import Index
from calculation.messages import Message, Refusal, message, verbatim
from calculation.outcome import Outcome
from calculation.timing import Timing
from reviews.committee import tasks
from reviews.committee.computing import compute, review_rules
from reviews.committee.gathering import gather_inputs
from reviews.committee.inputs import Inputs
from reviews.committee.models import Proposal
from reviews.committee.models.proposal import Kind, State
from reviews.committee.opening import correction_draft, open_proposal, review_draft
from reviews.committee.progress import log, move
from reviews.committee.revising import add_revision, cancel_approval
from reviews.committee.services.guards import require_reason, taking
from reviews.committee.signals import proposal_moved
from reviews.committee.workflow import Step
from reviews.core import clock
from reviews.core.access import require_role
from reviews.core.locks import exclusive
from reviews.core.models import User
from reviews.core.roles import Role
from reviews.indices.situations import current_pin, official_situation


def open_review(user: User, index: Index, base_date: date) -> Proposal:
    """The review of that base date, opened now unless it already is."""
    require_role(user, Role.STAFF)
    situation = official_situation(index)
    timings = {timing.base_date: timing for timing in review_rules(index).schedule(situation, base_date.year)}
    if base_date not in timings:
        raise Refusal(
            "%(day)s is no base date of %(index)s. That year has: %(dates)s.",
            day=base_date,
            index=index.name,
            dates=", ".join(map(str, timings)),
        )
    draft = review_draft(index, timings[base_date])
    if draft.effective_date <= situation.membership.settled_through:
        raise Refusal(
            "That review took effect on %(day)s, and the loaded constituents and history already reach %(settled)s.",
            day=draft.effective_date,
            settled=situation.membership.settled_through,
        )
    with exclusive():
        if known := Proposal.objects.filter(index=index.slug, key=draft.key, corrects=None).first():
            return known
        open_proposal(draft, user)
    return draft


def open_uncovered(user: User, index: Index, reason: str) -> Proposal:
    """An empty proposal, for an event that no rule covers. Staff's choices fill it."""
    require_role(user, Role.STAFF)
    draft = Proposal(index=index.slug, kind=Kind.EVENT, key=f"{UNCOVERED}-{uuid4().hex[:12]}", is_optional=True)
    today = clock.today()
    draft.describe(verbatim(""), Timing(today, 0, today))
    with exclusive():
        _open_with_first_revision(user, draft, reason)
    return draft


def open_correction(user: User, published: Proposal, reason: str) -> Proposal:
    """A copy of a published proposal, in which staff can decide differently."""
    with taking(Step.CORRECT, user, published, None):
        draft = correction_draft(published)
        draft.is_optional = True
        _open_with_first_revision(user, draft, reason, *(fact.ref for fact in published.facts.all()))
    return draft


def open_statement(user: User, index: Index, key: str, outcome: Outcome) -> Proposal:
    """A notice that changes no constituent, such as one about a wrong level, to be checked and approved as usual."""
    require_role(user, Role.STAFF)
    with exclusive():
        proposal = Proposal.objects.filter(index=index.slug, key=key).first()
        if proposal and not proposal.is_embargoed:
            raise Refusal("A notice about this is already published.")
        if proposal is None or not proposal.is_open:
            proposal = proposal or Proposal(index=index.slug, kind=Kind.STATEMENT, key=key)
            proposal.describe(outcome.title, outcome.timing)
            open_proposal(proposal, user)
        if proposal.state == State.DUE or proposal.current_revision.outcome != outcome:
            add_revision(proposal, Inputs(current_pin(index)), outcome, user, message("Drafted."))
    return proposal


def withdraw(user: User, proposal: Proposal, seen: int, reason: str) -> None:
    """Withdraw a proposal. For one that the guidebook requires this is a request, or confirms someone else's."""
    with exclusive():
        if Proposal.objects.filter(pk=proposal.pk).exclude(withdrawal_asked_by=None).exists():
            confirm_withdrawal(user, proposal, seen, reason)
            return
        with taking(Step.WITHDRAW, user, proposal, seen):
            reason = require_reason(reason)
            if not proposal.is_required:
                _withdraw(user, proposal, message("Withdrew the proposal: %(reason)s", reason=reason))
                return
            proposal.withdrawal_asked_by, proposal.withdrawal_reason = user, reason
            proposal.save()
            summary = message("Asked to withdraw the proposal: %(reason)s", reason=reason)
            log(user, proposal, "withdrawal_requested", summary)
            proposal_moved.send(Proposal, proposal=proposal)


def confirm_withdrawal(user: User, proposal: Proposal, seen: int, comment: str = "") -> None:
    with taking(Step.CONFIRM_WITHDRAWAL, user, proposal, seen):
        summary = message("Confirmed the request to withdraw it: %(reason)s", reason=proposal.withdrawal_reason)
        _withdraw(user, proposal, summary, comment=comment.strip())


def keep(user: User, proposal: Proposal, seen: int) -> None:
    """Turn down a request to withdraw the proposal, or undo one's own."""
    with taking(Step.KEEP, user, proposal, seen):
        proposal.withdrawal_asked_by, proposal.withdrawal_reason = None, ""
        proposal.save()
        log(user, proposal, "withdrawal_dropped", message("Kept the proposal, which ends the request to withdraw it."))
        proposal_moved.send(Proposal, proposal=proposal)


def reopen(user: User, proposal: Proposal, seen: int, reason: str) -> None:
    with taking(Step.REOPEN, user, proposal, seen):
        log(user, proposal, "reopened", message("Reopened the proposal: %(reason)s", reason=require_reason(reason)))
        proposal.has_lapsed, proposal.confirmed_inputs = False, ""
        move(proposal, State.DUE)
        tasks.request_calculation(proposal, user)


def _withdraw(user: User, proposal: Proposal, summary: Message, **details: object) -> None:
    cancel_approval(proposal)
    move(proposal, State.WITHDRAWN)
    log(user, proposal, "withdrawn", summary, **details)
    tasks.request_scan()


def _open_with_first_revision(user: User, draft: Proposal, reason: str, *refs: str) -> None:
    cause = message("Started by staff: %(reason)s", reason=require_reason(reason))
    inputs = gather_inputs(draft)
    if (outcome := compute(draft, inputs)) is None:
        raise Refusal("%(index)s has no constituents to change. Load its starting state first.", index=draft.rules.name)
    draft.describe(outcome.title, outcome.timing)
    open_proposal(draft, user, refs)
    add_revision(draft, inputs, outcome, user, cause)
