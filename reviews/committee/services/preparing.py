"""Staff calculate a proposal, and use the discretion that its guidebook leaves them."""

from dataclasses import replace

from calculation.choices import Choice, Option
from calculation.messages import Message, Refusal, message
from reviews.committee import tasks
from reviews.committee.computing import attempt, compute
from reviews.committee.gathering import gather_inputs
from reviews.committee.models import Proposal
from reviews.committee.progress import log
from reviews.committee.revising import add_revision, take_result
from reviews.committee.services.guards import require_reason, taking
from reviews.committee.workflow import Step
from reviews.core.encoding import digest, to_json
from reviews.core.models import Job, User


def calculate(user: User, proposal: Proposal, seen: int) -> Job:
    with taking(Step.CALCULATE, user, proposal, seen):
        return tasks.request_calculation(proposal, user)


def offered_option(proposal: Proposal, key: str, code: str) -> Option:
    for option in proposal.current_revision.outcome.options:
        if (option.key, option.code) == (key, code):
            return option
    raise Refusal("That decision is not open on this revision.")


def choose(user: User, proposal: Proposal, seen: int, choice: Choice) -> None:
    """Take an option. If the rule refuses it, the proposal stays as it was."""
    with taking(Step.OVERRIDE, user, proposal, seen):
        option = offered_option(proposal, choice.option, choice.code)
        choice = replace(choice, note=require_reason(choice.note), label=option.label)
        inputs = replace(gather_inputs(proposal), choices=(*proposal.choices, choice))
        if (outcome := compute(proposal, inputs)) is None:
            raise Refusal("The facts no longer call for this proposal.")
        add_revision(proposal, inputs, outcome, user, _describe(option, choice))
        tasks.request_scan()


def undo_choice(user: User, proposal: Proposal, seen: int, choice_digest: str) -> None:
    """Take a decision back. This works on a blocked proposal too, since the decision may be what blocks it."""
    with taking(Step.UNDO_OVERRIDE, user, proposal, seen):
        undone = next((choice for choice in proposal.choices if digest(choice) == choice_digest), None)
        if undone is None:
            raise Refusal("That decision has already been taken back.")
        log(user, proposal, "choice_undone", message("Took back the decision made because: %(note)s", note=undone.note))
        proposal.stored_choices = to_json([choice for choice in proposal.choices if choice != undone])
        inputs = gather_inputs(proposal)
        take_result(proposal, inputs, attempt(proposal, inputs), user)
        tasks.request_scan()


def _describe(option: Option, choice: Choice) -> Message:
    subject = ", ".join(filter(None, [choice.code, *choice.values.values()]))
    decision = message("%(label)s (%(subject)s)", label=option.label, subject=subject) if subject else option.label
    return message("%(decision)s. Reason: %(note)s", decision=decision, note=choice.note)
