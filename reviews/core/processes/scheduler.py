import threading
from contextlib import ExitStack

from django.conf import settings

from reviews.core import health, jobs, sweeps
from reviews.core.models import Heartbeat
from reviews.core.repeating import repeat, repeating


def run_scheduler(stop: threading.Event) -> None:
    def sweep() -> None:
        sweeps.sweep()
        # Beating only after a sweep shows a scheduler that hangs as one that has stopped.
        health.beat(Heartbeat.Kind.SCHEDULER)

    with ExitStack() as threads:
        for step in (jobs.run_urgent, *sweeps.SLOW_STEPS):
            threads.enter_context(repeating(step, settings.SWEEP_SECONDS))
        repeat(sweep, settings.SWEEP_SECONDS, stop)
