"""The work that runs in a Celery worker."""

from calculation.messages import message
from calculation.registry import INDICES
from reviews.committee import releasing, scanning
from reviews.committee.models import Proposal
from reviews.committee.revising import recalculate, refresh_open
from reviews.core import audit, clock
from reviews.core.jobs import enqueue, job
from reviews.core.models import Job, User
from reviews.core.sweeps import each_sweep
from reviews.market.known import load_facts


def request_calculation(proposal: Proposal, user: User) -> Job:
    return enqueue(
        calculate, by=user, subject=audit.subject_of(proposal), proposal_id=proposal.pk, seen=proposal.revision_number
    )


def request_scan() -> Job:
    return enqueue(scan, subject=_todays_scan())


@job
def calculate(job: Job, proposal_id: int, seen: int) -> None:
    proposal = Proposal.objects.get(pk=proposal_id)
    job.report(10, message("Reading the market data"))
    load_facts()
    job.report(40, message("Ranking the stocks and applying the rules"))
    recalculate(proposal_id, job.requested_by, seen=seen)
    job.report(90, message("Comparing with the other open proposals"))
    refresh_open(proposal.rules)


@job
def scan(job: Job) -> None:
    for done, index in enumerate(INDICES.values()):
        job.report(100 * done // len(INDICES), message("Comparing the facts with %(index)s", index=index.name))
        scanning.scan([index])


@each_sweep
def release_due_notices() -> None:
    if releasing.release_due():
        request_scan()


@each_sweep
def scan_daily() -> None:
    if not Job.objects.filter(subject=_todays_scan()).exists():
        request_scan()


def _todays_scan() -> str:
    return f"scan:{clock.today()}"
