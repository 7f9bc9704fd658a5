"""The job that a worker runs for a review: from the stored data to a saved revision."""

from importlib import import_module
from time import perf_counter
from types import ModuleType
from typing import Any

from benchmarks.sizes import REVIEW_INDEX
from calculation.nikkei225 import liquidity
from calculation.registry import INDICES
from reviews.committee.models import Proposal
from reviews.committee.services import preparing, starting
from reviews.core import jobs
from reviews.core.models import User
from reviews.core.roles import Role
from reviews.demo.accounts import account_of
from reviews.demo.generator.dates import PAST_BASE_DATE
from reviews.indices import takeovers
from reviews.market import known


def report() -> dict[str, Any]:
    # A running worker has its libraries loaded.
    import_module("reviews.market.blocks")
    staff = account_of(Role.STAFF)
    proposal = starting.open_review(staff, INDICES[REVIEW_INDEX], PAST_BASE_DATE)
    _forget(known, takeovers, liquidity)
    unread = _calculate(staff, proposal)
    _forget(liquidity)
    seconds = _calculate(staff, proposal)
    ranking = proposal.current_revision.outcome.ranking
    codes = [each.code for each in ranking.standings if each.rank] if ranking else []
    return {"seconds": seconds, "unread": unread, "ranking": codes}


def _forget(*modules: ModuleType) -> None:
    for each in (value for module in modules for value in vars(module).values()):
        if hasattr(each, "cache_clear"):
            each.cache_clear()


def _calculate(staff: User, proposal: Proposal) -> float:
    job = preparing.calculate(staff, proposal, proposal.revision_number)
    started = perf_counter()
    jobs.run(job.pk)
    seconds = perf_counter() - started
    proposal.refresh_from_db()
    return seconds
