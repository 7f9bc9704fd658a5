"""Whether the background processes are doing their work."""

import os
import socket
from datetime import timedelta

from django.conf import settings
from django.utils import timezone

from reviews.core import clock, jobs
from reviews.core.models import Heartbeat, Job

FORGET_AFTER = timedelta(hours=1)


def beat(kind: Heartbeat.Kind) -> None:
    process, now = f"{socket.gethostname()}:{os.getpid()}", timezone.now()
    if not Heartbeat.objects.filter(kind=kind, process=process).update(seen_at=now):
        Heartbeat.objects.filter(kind=kind, seen_at__lt=now - FORGET_AFTER).delete()
        Heartbeat.objects.create(kind=kind, process=process, seen_at=now)


def is_running(kind: Heartbeat.Kind) -> bool:
    latest = Heartbeat.objects.filter(kind=kind).first()
    return latest is not None and latest.is_alive


def is_queue_stalled() -> bool:
    """Jobs have long been waiting while none runs: the broker is down, or the workers no longer hear it."""
    long_ago = clock.now() - timedelta(seconds=4 * settings.JOB_LEASE_SECONDS)
    return (
        jobs.waiting().filter(created_at__lt=long_ago).exists()
        and not Job.objects.filter(state=Job.State.RUNNING).exists()
        and not Job.objects.filter(finished_at__gt=long_ago).exists()
    )
