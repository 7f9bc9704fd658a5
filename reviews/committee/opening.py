"""Bringing a proposal into being."""

from collections.abc import Iterable
from dataclasses import replace

from calculation.index import Index
from calculation.messages import message
from calculation.timing import Timing
from reviews.committee.models import Proposal, ProposalFact
from reviews.committee.models.proposal import Kind, State
from reviews.committee.progress import log, move
from reviews.core import clock
from reviews.core.models import User
from reviews.market.known import load_calendar


def review_draft(index: Index, timing: Timing) -> Proposal:
    draft = Proposal(index=index.slug, kind=Kind.REVIEW, key=str(timing.base_date))
    draft.describe(message("Periodic review with base date %(day)s", day=timing.base_date), timing)
    return draft


def correction_draft(published: Proposal) -> Proposal:
    """Until it is calculated, it is due with the notice's changes, or at once if those are in effect."""
    draft = Proposal(
        index=published.index,
        kind=published.kind,
        key=published.key,
        later_key=published.later_key,
        corrects=published,
        stored_choices=published.stored_choices,
    )
    timing = replace(published.timing, due_on=max(published.effective_date, load_calendar().next(clock.today())))
    draft.describe(message("Correction: %(title)s", title=published.original.bare_title), timing)
    return draft


def open_proposal(draft: Proposal, user: User | None, refs: Iterable[str] = ()) -> None:
    move(draft, State.DUE)
    link_facts(draft, refs)
    log(user, draft, "opened", message("Opened."))


def link_facts(proposal: Proposal, refs: Iterable[str]) -> None:
    ProposalFact.objects.bulk_create((ProposalFact(proposal=proposal, ref=ref) for ref in refs), ignore_conflicts=True)
