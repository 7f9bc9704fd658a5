"""Staff or an approver publish, now or at a set time."""

from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from datetime import datetime

from calculation.messages import Refusal, message
from reviews.committee import tasks
from reviews.committee.models import Proposal
from reviews.committee.models.proposal import State
from reviews.committee.notice import require_notice
from reviews.committee.progress import log, move
from reviews.committee.releasing import release
from reviews.committee.scanning import scan
from reviews.committee.services.guards import require_role_for, taking
from reviews.committee.workflow import Step
from reviews.core import clock
from reviews.core.models import User

# The proposals that share a notice, each with the number of the revision that the user saw.
Seen = Mapping[Proposal, int]


def publish(user: User, seen: Seen) -> None:
    with _approved(user, seen):
        release(user, list(seen))
        tasks.request_scan()


def schedule_release(user: User, seen: Seen, moment: datetime) -> None:
    moment = moment.astimezone(clock.TOKYO)
    with _approved(user, seen):
        if moment <= clock.now():
            raise Refusal("That time has passed. Choose a later one, or publish now.")
        for proposal in seen:
            require_notice(proposal, moment.date())
            proposal.release_at, proposal.release_by = moment, user
            move(proposal, State.APPROVED)
            summary = message("Set the release for %(moment)s, Tokyo time.", moment=f"{moment:%Y-%m-%d %H:%M}")
            log(user, proposal, "scheduled", summary)


def cancel_release(user: User, proposal: Proposal, seen: int) -> None:
    with taking(Step.CANCEL_RELEASE, user, proposal, seen):
        proposal.release_at = proposal.release_by = None
        move(proposal, State.APPROVED)
        log(user, proposal, "unscheduled", message("Cancelled the release time."))


@contextmanager
def _approved(user: User, seen: Seen) -> Iterator[None]:
    require_role_for(Step.PUBLISH, user)
    indices = {proposal.index: proposal.rules for proposal in seen}
    if len(indices) != 1:
        raise Refusal("A notice concerns one index.")
    # Not only a refresh: a fact that no worker has seen yet could correct the notice at once.
    scan(indices.values())
    with ExitStack() as steps:
        for proposal, number in seen.items():
            steps.enter_context(taking(Step.PUBLISH, user, proposal, number))
        yield
