"""Keeps a running site's worker calculating the demo's live review."""

from time import monotonic, sleep
from typing import Any

from benchmarks.trials.live_review import live_review
from reviews.committee.services import preparing
from reviews.core.models import Job
from reviews.core.roles import Role
from reviews.demo.accounts import account_of

_PATIENCE = 120


def report(duration: str) -> dict[str, Any]:
    staff, end, states = account_of(Role.STAFF), monotonic() + float(duration), []
    while monotonic() < end:
        review = live_review()
        job = preparing.calculate(staff, review, review.revision_number)
        while not job.is_finished and monotonic() < end + _PATIENCE:
            sleep(0.2)
            job.refresh_from_db()
        states.append(job.state)
    return {"reviews": len(states), "unfinished": len(states) - states.count(Job.State.DONE)}
