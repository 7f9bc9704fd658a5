"""The Celery worker. Each of its processes imports this module, forked or spawned, and so connects the receivers."""

import os
import socket
import warnings

from celery import signals
from celery.exceptions import CPendingDeprecationWarning, SecurityWarning
from django.conf import settings

from reviews.core import broker, health
from reviews.core.models import Heartbeat
from reviews.core.repeating import start_repeating


def run_worker(processes: int) -> None:
    # Celery would run Django's checks, which import every view, and would warn at length inside any container.
    os.environ["CELERY_SKIP_CHECKS"] = "1"
    warnings.simplefilter("ignore", SecurityWarning)
    warnings.simplefilter("ignore", CPendingDeprecationWarning)
    broker.require_usable()
    broker.celery_app().worker_main(
        [
            *("--quiet", "worker", f"--concurrency={processes}", f"--hostname={os.getpid()}@{socket.gethostname()}"),
            *("--without-gossip", "--without-mingle", "--without-heartbeat"),
        ]
    )


@signals.setup_logging.connect
def _keep_django_logging(**_: object) -> None:
    """Celery sets up no logging of its own once this signal has a receiver."""


@signals.worker_process_init.connect
def _start_heartbeat(**_: object) -> None:
    # Each child beats for itself: the parent forks, so it must hold no connection to the database.
    start_repeating(_heartbeat, settings.SWEEP_SECONDS)


def _heartbeat() -> None:
    health.beat(Heartbeat.Kind.WORKER)
