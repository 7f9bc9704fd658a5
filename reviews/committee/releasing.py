"""The moment of publication, whether someone presses the button or a set time comes."""

import logging
from collections import defaultdict
from collections.abc import Iterable, Sequence

from django.db.models import QuerySet

from calculation.index import Index
from calculation.messages import Message, Refusal, message
from calculation.registry import INDICES
from reviews.committee.gathering import precedence, ruling_of
from reviews.committee.models import Proposal
from reviews.committee.models.proposal import State
from reviews.committee.notice import require_notice
from reviews.committee.prerequisites import bar_to_going_first
from reviews.committee.progress import log, move
from reviews.committee.rechecking import facts_digest
from reviews.committee.scanning import scan
from reviews.committee.services.guards import require_current_inputs
from reviews.committee.signals import proposals_published
from reviews.committee.wording import require_approved_words
from reviews.core import clock
from reviews.core.jobs import OUTAGES
from reviews.core.locks import exclusive
from reviews.core.models import User
from reviews.indices.decisions import record_decision
from reviews.market.known import load_facts

logger = logging.getLogger(__name__)

UNEXPECTED = message("It failed unexpectedly. Try publishing now, and show an administrator the scheduler’s log.")


def release(user: User | None, proposals: Sequence[Proposal]) -> None:
    """Publish approved proposals of one index in one notice. The caller holds the lock."""
    proposals = sorted(proposals, key=precedence)
    for proposal in proposals:
        require_notice(proposal, clock.today())
        require_current_inputs(proposal)
        require_approved_words(proposal)
    for proposal in proposals:
        if bar := bar_to_going_first(proposal):
            raise Refusal(bar)
        proposal.decision = record_decision(proposal.rules, ruling_of(proposal))
        proposal.confirmed_facts = facts_digest(proposal, load_facts())
        move(proposal, State.PUBLISHED)
        log(user, proposal, "published", message("Published."), result=proposal.current_revision.result_digest)
        if corrected := proposal.corrects:
            move(corrected, State.SUPERSEDED)
            log(user, corrected, "superseded", message("Replaced by a published correction."), correction=proposal.pk)
    proposals_published.send(Proposal, proposals=proposals)


def release_due() -> bool:
    """Publish what is due, holding it to today's date rather than the planned one. Says whether anything was."""
    released = False
    for slug in sorted(set(_due().values_list("index", flat=True))):
        try:
            released |= _release_due_of(INDICES[slug])
        except OUTAGES:
            raise
        except Exception:
            # Trying again would only fail again, with nobody told and the other indices' notices waiting.
            logger.exception("A scheduled release failed")
            with exclusive():
                _hold(_due().filter(index=slug), UNEXPECTED)
    return released


def _due() -> QuerySet[Proposal]:
    return Proposal.objects.filter(release_at__lte=clock.now()).order_by("release_at", "id")


def _release_due_of(index: Index) -> bool:
    scan([index])
    with exclusive():
        # Proposals set for one moment share a notice, but a correction always has its own.
        notices = defaultdict(list)
        for proposal in _due().filter(index=index.slug):
            notices[proposal.release_at, proposal.corrects_id].append(proposal)
        # A notice changes the inputs of the others, which the next sweep refreshes.
        return any(map(_release_or_hold, notices.values()))


def _release_or_hold(proposals: list[Proposal]) -> bool:
    try:
        for proposal in proposals:
            require_current_inputs(proposal)
    except Refusal:
        return False  # The next sweep refreshes them first, and tries again.
    try:
        with exclusive():
            release(None, proposals)
    except Refusal as refusal:
        _hold(proposals, refusal.message)
        return False
    return True


def _hold(proposals: Iterable[Proposal], cause: Message) -> None:
    """Without a release time they wait for staff again, who are told."""
    failure = message("The scheduled release did not go out. %(cause)s", cause=cause)
    for proposal in proposals:
        proposal.refresh_from_db()
        proposal.release_at = proposal.release_by = None
        move(proposal, State.APPROVED, failure)
        log(None, proposal, "release_refused", failure)
