"""One step on several proposals at once. It is taken on all of them, or on none."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import datetime

from calculation.messages import Refusal
from reviews.committee.checklist import unchecked_items
from reviews.committee.gathering import precedence
from reviews.committee.models import Proposal
from reviews.committee.scanning import scan
from reviews.committee.services import advising, approving, checking, publishing
from reviews.committee.services.guards import require_role_for
from reviews.committee.services.publishing import Seen
from reviews.committee.workflow import Step
from reviews.core.locks import exclusive
from reviews.core.models import User


def check(user: User, seen: Seen, note: str = "") -> None:
    """Check every change and acknowledge every warning that is left."""
    with exclusive():
        for proposal, number in seen.items():
            with _naming(proposal):
                checking.check(user, proposal, number, unchecked_items(proposal.current_revision), note)


def record_opinion(user: User, seen: Seen, stance: str, comment: str = "") -> None:
    with exclusive():
        for proposal, number in seen.items():
            with _naming(proposal):
                advising.record_opinion(user, proposal, number, stance, comment)


def approve(
    user: User,
    seen: Seen,
    comment: str,
    words: Mapping[Proposal, str],
    objections: Mapping[Proposal, str] | None = None,
) -> None:
    """`words` and `objections` hold the digests of each proposal's notice and objections on the approver's page."""
    with _up_to_date(Step.APPROVE, user, seen):
        for proposal, number in seen.items():
            with _naming(proposal):
                approving.approve(
                    user, proposal, number, comment, words[proposal], (objections or {}).get(proposal, "")
                )


def publish(user: User, seen: Seen, moment: datetime | None = None) -> None:
    """Publish now or at `moment`, in one notice for each index. A correction always has a notice of its own."""
    notices: defaultdict[tuple[str, int | None], dict[Proposal, int]] = defaultdict(dict)
    for proposal in sorted(seen, key=precedence):
        notices[proposal.index, proposal.corrects_id][proposal] = seen[proposal]
    with _up_to_date(Step.PUBLISH, user, seen):
        for notice in notices.values():
            with _naming(next(iter(notice))):
                if moment:
                    publishing.schedule_release(user, notice, moment)
                else:
                    publishing.publish(user, notice)


@contextmanager
def _up_to_date(step: Step, user: User, seen: Seen) -> Iterator[None]:
    """Recalculate, then lock. In this order, a new revision that refuses the step is not rolled back with it."""
    require_role_for(step, user)
    scan({proposal.index: proposal.rules for proposal in seen}.values())
    with exclusive():
        yield


@contextmanager
def _naming(proposal: Proposal) -> Iterator[None]:
    try:
        yield
    except Refusal as refusal:
        raise Refusal(
            "All of them are left as they were, because of %(index)s (%(title)s). %(cause)s",
            index=proposal.rules.name,
            title=proposal.title,
            cause=refusal.message,
        ) from refusal
