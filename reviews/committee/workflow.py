"""The workflow table: who may take which step in each state, whose turn it is, and what the page says.

The services, the buttons and the to-do lists all ask `bar_to` and `is_turn_of`, so they cannot disagree. To add a
step, name it in `Step`, give it a line in `RULES`, list it in the rows of `STAGES` that allow it, and wrap its service
in `services.guards.taking`.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import IntEnum, StrEnum, auto

from calculation.messages import Message, message
from reviews.committee import bars, people
from reviews.committee.models import Proposal
from reviews.committee.models.proposal import State
from reviews.core.formatting import moment, weekday
from reviews.core.models import User
from reviews.core.roles import Role


class Step(StrEnum):
    """Something that a person does to a proposal."""

    CALCULATE = auto()
    OVERRIDE = auto()
    UNDO_OVERRIDE = auto()
    CHECK = auto()
    UNDO_CHECK = auto()
    WRITE_COVERING_PARAGRAPH = auto()
    ASK_QUESTION = auto()
    ANSWER_QUESTION = auto()
    GIVE_OPINION = auto()
    OBJECT_TO_CHANGE = auto()
    DECLARE_CONFLICT = auto()
    ATTACH_MINUTES = auto()
    APPROVE = auto()
    SEND_BACK = auto()
    ASK_EXCEPTION = auto()
    CONSENT = auto()
    PUBLISH = auto()
    CANCEL_RELEASE = auto()
    WITHDRAW = auto()
    CONFIRM_WITHDRAWAL = auto()
    KEEP = auto()
    REOPEN = auto()
    CORRECT = auto()


class Milestone(IntEnum):
    """The path from calculation to effect, as a proposal's page draws it."""

    CALCULATE = auto()
    CHECK = auto()
    COMMITTEE = auto()
    APPROVE = auto()
    PUBLISH = auto()
    TAKE_EFFECT = auto()
    DONE = auto()


@dataclass(frozen=True)
class Rule:
    """Who may take a step.

    `bar` says why this person cannot, although the state allows it. `out_of_turn` refuses it in the states that do not
    allow it, where the state's own refusal would mislead.
    """

    roles: tuple[Role, ...]
    bar: Callable[[User, Proposal], Message | None] = bars.none
    out_of_turn: Message | None = None


@dataclass(frozen=True)
class Stage:
    """One state's row.

    `milestone` is what comes next, or `None` off the path. `turns` are the steps that the proposal waits for, each with
    the role whose to-do list shows it, and `steps` are those that are allowed besides. `wording` tells a reader where
    things stand, and `refusal` answers any other step.
    """

    milestone: Milestone | None
    tone: str
    wording: Message
    refusal: Message
    turns: tuple[tuple[Role, Step], ...] = ()
    steps: tuple[Step, ...] = ()

    def allows(self, step: Step) -> bool:
        return step in self.steps or any(step == awaited for _role, awaited in self.turns)


_STAFF, _APPROVER, _MEMBER = Role.STAFF, Role.APPROVER, Role.COMMITTEE

RULES = {
    Step.CALCULATE: Rule((_STAFF,), bars.to_calculating),
    Step.OVERRIDE: Rule((_STAFF,)),
    Step.UNDO_OVERRIDE: Rule((_STAFF,)),
    Step.CHECK: Rule((_STAFF,), out_of_turn=message("Nothing on this proposal is waiting to be checked.")),
    Step.UNDO_CHECK: Rule((_STAFF,), bars.to_undoing_a_check),
    Step.WRITE_COVERING_PARAGRAPH: Rule((_STAFF,)),
    Step.ASK_QUESTION: Rule((_MEMBER,), bars.to_giving_an_opinion),
    Step.ANSWER_QUESTION: Rule((_STAFF,), bars.to_answering),
    Step.GIVE_OPINION: Rule((_MEMBER,), bars.to_giving_an_opinion),
    Step.OBJECT_TO_CHANGE: Rule((_MEMBER,), bars.to_objecting_to_a_change),
    Step.DECLARE_CONFLICT: Rule((_MEMBER,), bars.to_declaring_a_conflict),
    Step.ATTACH_MINUTES: Rule((_STAFF, _MEMBER)),
    Step.APPROVE: Rule((_APPROVER,), bars.to_approving),
    Step.SEND_BACK: Rule((_APPROVER,)),
    Step.ASK_EXCEPTION: Rule((_STAFF,), bars.to_asking_for_an_exception),
    Step.CONSENT: Rule((_APPROVER,), bars.to_consenting),
    Step.PUBLISH: Rule((_STAFF, _APPROVER), bars.to_publishing),
    Step.CANCEL_RELEASE: Rule((_STAFF, _APPROVER), out_of_turn=message("No release time is set.")),
    Step.WITHDRAW: Rule((_STAFF,), bars.to_withdrawing),
    Step.CONFIRM_WITHDRAWAL: Rule((_STAFF, _APPROVER), bars.to_confirming_a_withdrawal),
    Step.KEEP: Rule((_STAFF, _APPROVER), bars.to_keeping),
    Step.REOPEN: Rule((_STAFF,), bars.to_reopening, message("Only a withdrawn proposal can be reopened.")),
    Step.CORRECT: Rule((_STAFF,), bars.to_correcting, message("Only a published change can be corrected.")),
}

# What someone has asked for waits in every open state, beside that state's own turns.
REQUESTS = ((_STAFF, Step.CONFIRM_WITHDRAWAL), (_APPROVER, Step.CONFIRM_WITHDRAWAL), (_STAFF, Step.ANSWER_QUESTION))

_ALWAYS = (Step.ATTACH_MINUTES, Step.ANSWER_QUESTION)
_WITHDRAWING = (Step.WITHDRAW, Step.CONFIRM_WITHDRAWAL, Step.KEEP)
_WHILE_OPEN = (*_ALWAYS, Step.CALCULATE, Step.UNDO_OVERRIDE, Step.ASK_QUESTION, Step.DECLARE_CONFLICT, *_WITHDRAWING)
_WHILE_UNDER_WAY = (*_WHILE_OPEN, Step.WRITE_COVERING_PARAGRAPH, Step.OVERRIDE, Step.UNDO_CHECK, Step.ASK_EXCEPTION)
_ONCE_CHECKED = (*_WHILE_UNDER_WAY, Step.SEND_BACK)
_UNTIL_APPROVED = (*_ONCE_CHECKED, Step.OBJECT_TO_CHANGE)
_CONSENT = (_APPROVER, Step.CONSENT)
_DECIDING = ((_MEMBER, Step.GIVE_OPINION), (_APPROVER, Step.APPROVE), _CONSENT)
_ALREADY_PUBLISHED = message("This proposal is already published. Only a correction can change it.")

STAGES = {
    State.DUE: Stage(
        Milestone.CALCULATE,
        tone="info",
        wording=message("Index staff calculate this proposal. Its notice must be published by %(deadline)s."),
        refusal=message("This proposal has not been calculated yet."),
        turns=((_STAFF, Step.CALCULATE),),
        steps=_WHILE_OPEN,
    ),
    State.BLOCKED: Stage(
        Milestone.CALCULATE,
        tone="bad",
        wording=message(
            "Index staff load what is missing, or undo an override that no longer fits. "
            "The desk then tries again by itself."
        ),
        refusal=message("This proposal cannot be calculated from the data on file. Fix that first."),
        turns=((_STAFF, Step.CALCULATE),),
        steps=_WHILE_OPEN,
    ),
    State.WATCHING: Stage(
        Milestone.CALCULATE,
        tone="waiting",
        wording=message("No change is proposed so far. Index staff may start one, or withdraw this item."),
        refusal=message("This proposal calls for no change so far."),
        steps=(*_WHILE_OPEN, Step.OVERRIDE),
    ),
    State.CALCULATED: Stage(
        Milestone.CHECK,
        tone="info",
        wording=message("Index staff check each change and acknowledge each warning."),
        refusal=message("Staff have not finished checking this revision."),
        turns=((_STAFF, Step.CHECK), _CONSENT),
        steps=_WHILE_UNDER_WAY,
    ),
    State.IN_COMMITTEE: Stage(
        Milestone.COMMITTEE,
        tone="info",
        wording=message("Staff have checked this revision. It goes to an approver once the committee has its quorum."),
        refusal=message("The committee has not given enough opinions on this revision for its quorum."),
        turns=_DECIDING,
        steps=_UNTIL_APPROVED,
    ),
    State.CHECKED: Stage(
        Milestone.APPROVE,
        tone="info",
        wording=message("An approver who neither prepared nor checked this revision approves it, or sends it back."),
        refusal=message("This revision has not been approved yet."),
        turns=_DECIDING,
        steps=_UNTIL_APPROVED,
    ),
    State.APPROVED: Stage(
        Milestone.PUBLISH,
        tone="approved",
        wording=message("Index staff or an approver publish it, now or at a set time."),
        refusal=message("This revision is already approved."),
        turns=((_STAFF, Step.PUBLISH), _CONSENT),
        steps=_ONCE_CHECKED,
    ),
    State.PUBLISHED: Stage(
        Milestone.TAKE_EFFECT,
        tone="published",
        wording=message("The notice is published. The change takes effect by itself on %(effective)s."),
        refusal=_ALREADY_PUBLISHED,
        steps=(*_ALWAYS, Step.CORRECT),
    ),
    State.EFFECTIVE: Stage(
        Milestone.DONE,
        tone="effective",
        wording=message("In effect since %(effective)s."),
        refusal=_ALREADY_PUBLISHED,
        steps=(*_ALWAYS, Step.CORRECT),
    ),
    State.SUPERSEDED: Stage(
        None,
        tone="superseded",
        wording=message("A published correction has replaced this proposal."),
        refusal=message("A correction has replaced this proposal."),
        steps=_ALWAYS,
    ),
    State.WITHDRAWN: Stage(
        None,
        tone="withdrawn",
        wording=message("Staff withdrew this proposal. The log gives their reason."),
        refusal=message("This proposal was withdrawn."),
        steps=(*_ALWAYS, Step.REOPEN),
    ),
}
# Two states have a second row: approved with a release time set, and withdrawn by the desk itself.
SCHEDULED = replace(
    STAGES[State.APPROVED],
    wording=message("The notice will be published at %(release)s, unless the proposal changes first."),
    turns=(_CONSENT,),
    steps=(*_ONCE_CHECKED, Step.PUBLISH, Step.CANCEL_RELEASE),
)
LAPSED = replace(
    STAGES[State.WITHDRAWN],
    wording=message("The facts no longer call for this proposal. If they do again, the desk reopens it."),
)


def stage_of(proposal: Proposal) -> Stage:
    if proposal.release_at:
        return SCHEDULED
    if proposal.state == State.WITHDRAWN and proposal.has_lapsed:
        return LAPSED
    return STAGES[State(proposal.state)]


def wording_of(proposal: Proposal) -> Message:
    """Where the proposal stands and who acts next, with its dates in the active language."""
    dates: dict[str, str | Message] = {
        "deadline": weekday(proposal.announce_by),
        "effective": weekday(proposal.effective_date),
        "release": moment(proposal.release_at),
    }
    return replace(stage_of(proposal).wording, values=dates)


def bar_to(step: Step, user: User, proposal: Proposal) -> Message | None:
    """Why this person cannot take the step now, whatever they type, or `None` if they can."""
    rule, stage = RULES[step], stage_of(proposal)
    if not user.has_role(*rule.roles):
        return message("Your account does not have the role that this step needs.")
    if not stage.allows(step):
        return rule.out_of_turn or stage.refusal
    return rule.bar(user, proposal)


def may_take(step: Step, user: User, proposal: Proposal) -> bool:
    return bar_to(step, user, proposal) is None


def turns_of(proposal: Proposal) -> tuple[tuple[Role, Step], ...]:
    """The steps that the proposal may be waiting for, each with the role whose to-do list would show it."""
    return (*stage_of(proposal).turns, *REQUESTS) if proposal.is_open else ()


def is_turn_of(user: User, proposal: Proposal) -> bool:
    """Whether the proposal belongs on this person's to-do list."""
    return any(user.has_role(role) and is_awaited(step, user, proposal) for role, step in turns_of(proposal))


def is_awaited(step: Step, user: User, proposal: Proposal) -> bool:
    """Whether a step whose turn has come is still wanted of this person."""
    if step == Step.PUBLISH:
        # Once it is too late to publish, staff must still move the date or ask for an exception.
        return True
    if not may_take(step, user, proposal):
        return False
    if step == Step.ANSWER_QUESTION:
        return proposal.questions.unanswered().exists()
    return step != Step.GIVE_OPINION or people.owes_an_opinion(user, proposal)
