"""The demo folder, from one start to the next."""

from datetime import date, timedelta
from pathlib import Path

from django.conf import settings
from django.db import connection

from calculation.messages import Refusal
from reviews.core import clock
from reviews.core.models import AuditEntry, User
from reviews.demo.stops import morning_of

_PAUSE = timedelta(minutes=1)


def require_demo_folder() -> None:
    if not settings.DEMO or connection.vendor != "sqlite":
        raise Refusal("%(folder)s is not a demo folder, so nothing in it was touched.", folder=settings.HOME)


def is_set_up() -> bool:
    return User.objects.exists()


def erase() -> None:
    """Remove the database, which holds all the state. Anything else in the folder stays."""
    require_demo_folder()
    connection.close()
    for suffix in ("-wal", "-shm", ""):
        Path(f"{connection.settings_dict['NAME']}{suffix}").unlink(missing_ok=True)


def resume_clock(not_before: date | None = None) -> None:
    """Take the story up where it was left, however long the demo has been stopped."""
    last_step = AuditEntry.objects.values_list("at", flat=True).last()
    moments = (last_step + _PAUSE if last_step else None, morning_of(not_before) if not_before else None)
    clock.move_to(max(filter(None, moments), default=clock.now()))
