"""Sweep steps that recover lost jobs and lost messages."""

from django.db import transaction
from django.db.models import F
from django.utils import timezone

from calculation.messages import message
from reviews.core import broker, clock, jobs
from reviews.core.encoding import to_json
from reviews.core.models import Job
from reviews.core.sweeps import each_sweep

GAVE_UP = message("The job was interrupted too many times. An administrator can retry it from the status page.")


@each_sweep
def requeue_lost_jobs() -> None:
    """A running job is lost when two leases run out in a row.

    One is no proof: a worker cannot renew while the database is away, or while a long write holds SQLite's lock.
    """
    expired = Job.objects.filter(state=Job.State.RUNNING, lease_until__lt=timezone.now())
    if not expired.exists():
        return
    with transaction.atomic():
        lost = expired.filter(is_overdue=True)
        exhausted = lost.filter(attempts__gte=F("attempt_limit"))
        exhausted.update(state=Job.State.FAILED, status=to_json(GAVE_UP), finished_at=clock.now())
        lost.update(state=Job.State.QUEUED, percent=0, status=None)
        expired.update(is_overdue=True, lease_until=jobs.new_lease())


@each_sweep
def ring_again() -> None:
    unheard = jobs.waiting().filter(lease_until__lt=timezone.now())
    for job_id in list(unheard.values_list("pk", flat=True)):
        if unheard.filter(pk=job_id).update(lease_until=jobs.new_lease()) and not broker.ring(job_id):
            return
