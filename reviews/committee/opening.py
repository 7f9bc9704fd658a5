"""Bringing a proposal into being."""

from collections.abc import Iterable

from calculation.index import Index
from calculation.messages import message
from calculation.timing import Timing
from reviews.committee.models import Proposal, ProposalFact
from reviews.committee.models.proposal import Kind, State
from reviews.committee.progress import log, move
from reviews.core.models import User


def review_draft(index: Index, timing: Timing) -> Proposal:
    draft = Proposal(index=index.slug, kind=Kind.REVIEW, key=str(timing.base_date))
    draft.describe(message("Periodic review with base date %(day)s", day=timing.base_date), timing)
    return draft


def correction_draft(published: Proposal) -> Proposal:
    draft = Proposal(
        index=published.index,
        kind=published.kind,
        key=published.key,
        corrects=published,
        stored_choices=published.stored_choices,
    )
    draft.describe(message("Correction: %(title)s", title=published.original.bare_title), published.timing)
    return draft


def open_proposal(draft: Proposal, user: User | None, refs: Iterable[str] = ()) -> None:
    move(draft, State.DUE)
    link_facts(draft, refs)
    log(user, draft, "opened", message("Opened."))


def link_facts(proposal: Proposal, refs: Iterable[str]) -> None:
    ProposalFact.objects.bulk_create((ProposalFact(proposal=proposal, ref=ref) for ref in refs), ignore_conflicts=True)
