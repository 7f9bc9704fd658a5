"""What only insiders find: proposals, and the stocks and names that are not yet public."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

from reviews.committee.lookup import log_reading
from reviews.committee.models import Proposal
from reviews.core import clock
from reviews.core.models import User
from reviews.indices.models import DecidedChange
from reviews.market.known import load_facts
from reviews.search.matching import Query, Stock, find_stocks, in_every_language


@dataclass(frozen=True)
class FoundProposal:
    """One that `is_by_stock` was found by a stock that it changes, which its title need not name."""

    proposal: Proposal
    is_by_stock: bool


def stocks_on_file(query: Query) -> list[Stock]:
    return find_stocks(query, [load_facts()], clock.today())


def find_proposals(user: User, query: Query, codes: Collection[str]) -> list[FoundProposal]:
    """Those with a matching title or index, and those that change one of the stocks. The open come first."""
    wanted = set(codes)
    decisions = set(DecidedChange.objects.filter(code__in=wanted).values_list("decision", flat=True))
    found = []
    for proposal in Proposal.objects.restrict(user).order_by("-id"):
        if query.is_in(*in_every_language(proposal.title, proposal.rules.name)):
            found.append(FoundProposal(proposal, is_by_stock=False))
        elif proposal.decision_id in decisions or _would_change(proposal, wanted):
            found.append(FoundProposal(proposal, is_by_stock=True))
    return sorted(found, key=lambda result: not result.proposal.is_open)


def log_readings(user: User, shown: Iterable[FoundProposal]) -> None:
    """To learn that an unpublished proposal changes a stock is to read it."""
    for result in shown:
        if result.is_by_stock:
            log_reading(user, result.proposal)


def _would_change(proposal: Proposal, codes: set[str]) -> bool:
    if not (codes and proposal.is_open and proposal.revision):
        return False
    return any(change.code in codes for change in proposal.revision.outcome.changes)
