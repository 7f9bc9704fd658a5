"""A held close as its page shows it: each cause with its stocks, and the step that the reader can take."""

from dataclasses import dataclass

from calculation.levels.gate.doubts import Check
from calculation.levels.gate.summary import StockLine
from calculation.messages import Message, message
from reviews.committee.models import Proposal
from reviews.core.models import User
from reviews.levels import holds
from reviews.levels.authors import came_through_inbox
from reviews.levels.models import Hold
from reviews.levels.official import CORRECTION


@dataclass(frozen=True)
class Cause:
    """`other_codes` are the stocks behind the hold that have no line, and `proposal` is the one that it waits for."""

    hold: Hold
    lines: tuple[StockLine, ...]
    other_codes: list[str]
    proposal: Proposal | None


@dataclass(frozen=True)
class ReleaseStep:
    """Without a `button`, the note says why the reader cannot act."""

    button: Message | None = None
    note: Message | None = None
    publishes: bool = False


def cause_of(hold: Hold) -> Cause:
    lines = hold.close.named if hold.close else ()
    listed = {line.code for line in lines}
    return Cause(hold, lines, [code for code in hold.codes if code not in listed], _awaited_proposal(hold))


def release_step(user: User, held: list[Hold]) -> ReleaseStep:
    if bar := next(filter(None, map(holds.bar_to_release, held)), None):
        return ReleaseStep(note=bar)
    if not user.has_role(*holds.RELEASERS):
        return ReleaseStep(note=message("Index staff or an approver must act."))
    beyond_user = [hold for hold in held if not holds.can_release(user, hold)]
    if not beyond_user:
        is_confirming = any(hold.requested_by for hold in held)
        button = message("Confirm the release") if is_confirming else message("Release the close")
        return ReleaseStep(button, publishes=True)
    if any(holds.lacks_approver(user, hold) for hold in beyond_user):
        note = message("This release needs an approver.")
    elif any(map(came_through_inbox, beyond_user)):
        note = message(
            "The data came through the inbox, where anyone may have put it, so the release takes two people."
        )
    elif all(hold.check_failed == Check.NO_PRICES for hold in beyond_user):
        note = message("You loaded the latest data, so another member of staff or an approver must confirm.")
    else:
        note = message("You imported or entered the data, so another member of staff or an approver must confirm.")
    can_act = len(beyond_user) < len(held) or any(holds.can_request(user, hold) for hold in beyond_user)
    return ReleaseStep(message("Request the release") if can_act else None, note)


def _awaited_proposal(hold: Hold) -> Proposal | None:
    if hold.check_failed != Check.UNPUBLISHED:
        return None
    key, proposals = hold.key.partition(":")[2], Proposal.objects.filter(index=hold.index)
    if key.startswith(CORRECTION):
        return proposals.filter(pk=key.removeprefix(CORRECTION)).first()
    return proposals.filter(key=key, corrects=None).first()
