"""Queueing and running jobs. A handler takes its `Job` and JSON arguments, and must be safe to run twice."""

import logging
import traceback
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from datetime import datetime, timedelta
from functools import partial
from typing import Any, TypeVar

from django.conf import settings
from django.db import InterfaceError, OperationalError, connection, transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from calculation.messages import Refusal, message
from reviews.core import audit, broker, clock
from reviews.core.encoding import to_json
from reviews.core.locks import exclusive
from reviews.core.models import Job, User
from reviews.core.models.job import ATTEMPTS
from reviews.core.repeating import attempt, repeating

logger = logging.getLogger(__name__)

Handler = TypeVar("Handler", bound=Callable[..., Any])

FAILURE = message("The job failed unexpectedly. An administrator can retry it from the status page.")

# Of the database, a disk or a mail server. These pass, so the work is worth another attempt.
OUTAGES = (OperationalError, InterfaceError, OSError)

_HANDLERS: dict[str, Callable[..., Any]] = {}
_URGENT: set[str] = set()


def job(handler: Handler) -> Handler:
    """Register a handler. It belongs in its app's `tasks` module, which is imported at start."""
    _HANDLERS[_name(handler)] = handler
    return handler


def urgent_job(handler: Handler) -> Handler:
    """Register a short job that must not wait: the scheduler runs it if no worker is free, or the broker is down."""
    _URGENT.add(_name(handler))
    return job(handler)


def enqueue(
    handler: Callable[..., Any],
    *,
    by: User | None = None,
    subject: str = "",
    attempt_limit: int = ATTEMPTS,
    **arguments: object,
) -> Job:
    """Queue a job when the transaction commits, unless the same one is still waiting."""
    same = {"handler": _name(handler), "arguments": to_json(arguments), "subject": subject, "requested_by": by}
    queued = waiting().filter(**same).first()
    # The update locks the row, so that no worker starts on it before this transaction's data can be seen.
    if not queued or not waiting().filter(pk=queued.pk).update(lease_until=new_lease()):
        queued = Job.objects.create(**same, attempt_limit=attempt_limit, lease_until=new_lease())
    transaction.on_commit(partial(broker.ring, queued.pk))
    return queued


def retry(failed: Job, *, by: User) -> None:
    with exclusive():
        rows = Job.objects.filter(pk=failed.pk, state=Job.State.FAILED)
        fresh = {"percent": 0, "status": None, "finished_at": None, "lease_until": new_lease()}
        if not rows.update(state=Job.State.QUEUED, attempt_limit=F("attempts") + ATTEMPTS, **fresh):
            raise Refusal("Only a job that has failed can be retried.")
        audit.record(by, "job.retried", failed, message("Retried job %(number)s.", number=failed.pk))
        transaction.on_commit(partial(broker.ring, failed.pk))


def run(job_id: int) -> None:
    """Claim the job and run it. A second delivery finds nothing to claim."""
    with transaction.atomic():
        claim = {"state": Job.State.RUNNING, "attempts": F("attempts") + 1, "is_overdue": False}
        if not waiting().filter(pk=job_id).update(**claim, lease_until=new_lease()):
            return
        claimed = Job.objects.get(pk=job_id)
    with _lease_kept(claimed):
        if outcome := _call_handler(claimed):
            _finish(claimed, outcome)


def run_queued() -> None:
    """Run every waiting job in this process, and those that they queue."""
    while first := waiting().first():
        run(first.pk)


def run_urgent() -> None:
    for job_id in list(waiting().filter(handler__in=_URGENT).values_list("pk", flat=True)):
        run(job_id)


def waiting() -> QuerySet[Job]:
    return Job.objects.filter(state=Job.State.QUEUED).order_by("id")


def is_running(handler: Callable[..., Any]) -> bool:
    """Whether a worker that is still heard from has one of the handler's jobs in hand."""
    return Job.objects.filter(handler=_name(handler), state=Job.State.RUNNING, is_overdue=False).exists()


def new_lease() -> datetime:
    return timezone.now() + timedelta(seconds=settings.JOB_LEASE_SECONDS)


def _call_handler(claimed: Job) -> dict[str, object] | None:
    """How the job ended; or nothing, to let its lease run out so that it is tried again."""
    try:
        result = to_json(_HANDLERS[claimed.handler](claimed, **claimed.arguments))
    except Refusal as refusal:
        return {"state": Job.State.REFUSED, "status": to_json(refusal.message)}
    except Exception as error:
        logger.exception("Job %s (%s) failed", claimed.pk, claimed.handler)
        if isinstance(error, OUTAGES) and claimed.attempts < claimed.attempt_limit:
            return None
        return {"state": Job.State.FAILED, "status": to_json(FAILURE), "traceback": traceback.format_exc()}
    return {"state": Job.State.DONE, "percent": 100, "status": claimed.status, "result": result}


def _finish(claimed: Job, outcome: dict[str, object]) -> None:
    def record_outcome() -> None:
        claimed.this_attempt().update(**outcome, finished_at=clock.now())

    # The connection may have been cut while the job was calculating. The second try opens a new one.
    if not attempt(record_outcome):
        attempt(record_outcome)


def _lease_kept(claimed: Job) -> AbstractContextManager[None]:
    def renew() -> None:
        rows = claimed.this_attempt()
        rows.update(lease_until=new_lease(), is_overdue=False, percent=claimed.percent, status=claimed.status)

    # Inside a caller's transaction no other connection can see the claim.
    return nullcontext() if connection.in_atomic_block else repeating(renew, min(1, settings.JOB_LEASE_SECONDS / 4))


def _name(handler: Callable[..., Any]) -> str:
    return f"{handler.__module__}.{handler.__name__}"
