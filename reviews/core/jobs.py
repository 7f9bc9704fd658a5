"""Queueing and running jobs. A handler takes its `Job` and JSON arguments, and must be safe to run twice."""

import logging
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from celery import current_app
from django.db import transaction
from django.db.models import F

from calculation.messages import Refusal, message
from reviews.core import clock
from reviews.core.encoding import to_json
from reviews.core.models import Job, User

logger = logging.getLogger(__name__)

Handler = TypeVar("Handler", bound=Callable[..., Any])

_HANDLERS: dict[str, Callable[..., Any]] = {}


def job(handler: Handler) -> Handler:
    """Register a handler. It belongs in its app's `tasks` module, which is imported at start."""
    _HANDLERS[_name(handler)] = handler
    return handler


def enqueue(handler: Callable[..., Any], *, by: User | None = None, subject: str = "", **arguments: object) -> Job:
    """Queue a job when the transaction commits, unless the same one is still waiting."""
    same = {"handler": _name(handler), "arguments": to_json(arguments), "subject": subject, "requested_by": by}
    queued = Job.objects.filter(state=Job.State.QUEUED, **same).first() or Job.objects.create(**same)
    transaction.on_commit(partial(current_app.send_task, "reviews.core.tasks.run_job", [queued.pk]), robust=True)
    return queued


def run(job_id: int) -> None:
    rows = Job.objects.filter(pk=job_id)
    if not rows.filter(state=Job.State.QUEUED).update(state=Job.State.RUNNING, attempts=F("attempts") + 1):
        return
    claimed = rows.get()
    try:
        result = _HANDLERS[claimed.handler](claimed, **claimed.arguments)
    except Refusal as refusal:
        rows.update(state=Job.State.REFUSED, status=to_json(refusal.message), finished_at=clock.now())
    except Exception:
        logger.exception("Job %s failed", job_id)
        failure = message("The job failed unexpectedly. An administrator can retry it from the status page.")
        rows.update(state=Job.State.FAILED, status=to_json(failure), finished_at=clock.now())
    else:
        rows.update(state=Job.State.DONE, percent=100, result=to_json(result), finished_at=clock.now())


def run_queued() -> None:
    """Run every waiting job in this process, and those that they queue."""
    while waiting := Job.objects.filter(state=Job.State.QUEUED).order_by("id").first():
        run(waiting.pk)


def _name(handler: Callable[..., Any]) -> str:
    return f"{handler.__module__}.{handler.__name__}"
