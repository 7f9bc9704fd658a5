"""Setting up an empty database on first use, and bringing an older one up to date."""

import fcntl
import pkgutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.apps import apps
from django.conf import settings
from django.core.management import call_command
from django.db import connection

from calculation.messages import Refusal

_ADVISORY_LOCK = 225


def ensure_current() -> None:
    """Cheap when there is nothing to do: it compares names, and imports no migration."""
    with _alone():
        shipped, applied = _shipped(), _applied()
        own_apps = {config.label for config in apps.get_app_configs() if config.name.startswith("reviews.")}
        if any(app in own_apps for app, _name in applied - shipped):
            raise Refusal("This data was written by a newer version of Index Desk. Install that version.")
        if shipped - applied:
            call_command("migrate", verbosity=0, interactive=False, skip_checks=True)


def _shipped() -> set[tuple[str, str]]:
    return {
        (config.label, module.name)
        for config in apps.get_app_configs()
        for module in pkgutil.iter_modules([str(Path(config.path, "migrations"))])
    }


def _applied() -> set[tuple[str, str]]:
    if "django_migrations" not in connection.introspection.table_names():
        return set()
    with connection.cursor() as cursor:
        cursor.execute("SELECT app, name FROM django_migrations")
        return set(cursor.fetchall())


@contextmanager
def _alone() -> Iterator[None]:
    """Several processes may start at once on the same empty database."""
    if connection.vendor == "sqlite":
        with (settings.HOME / "setup.lock").open("a") as file:
            fcntl.flock(file, fcntl.LOCK_EX)
            yield
        return
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [_ADVISORY_LOCK])
        try:
            yield
        finally:
            cursor.execute("SELECT pg_advisory_unlock(%s)", [_ADVISORY_LOCK])
