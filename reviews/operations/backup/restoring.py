"""Restoring a backup, in one transaction: the backup's schema, its rows, then the migrations since."""

from collections.abc import Collection
from pathlib import Path
from typing import IO, Literal
from zipfile import ZipFile

from django.conf import settings
from django.contrib.contenttypes.models import ContentType
from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.db import DataError, IntegrityError, connection, transaction

from calculation.messages import Refusal
from reviews.operations.backup import counters, rows, schemas
from reviews.operations.backup.manifest import Manifest, TableFile, path_of
from reviews.operations.backup.reading import open_backup

# What a site writes merely by being set up, started or visited.
_INCIDENTAL = {
    "announcements_deadlinereminder",
    "auth_permission",
    "axes_accessattempt",
    "axes_accessattemptexpiration",
    "axes_accessfailurelog",
    "core_desklock",
    "core_heartbeat",
    "core_job",
    "django_content_type",
    "django_session",
}


def restore_backup(path: Path, *, as_demo: bool = False) -> Manifest:
    """With `as_demo`, the data folder becomes a demo folder, with the backup's clock."""
    with open_backup(path) as (archive, manifest):
        clock = _demo_clock(manifest) if as_demo or settings.DEMO else None
        # SQLite can alter tables inside a transaction only if its foreign keys were switched off before it began.
        with connection.constraint_checks_disabled(), transaction.atomic():
            _replace_tables(archive, manifest)
    ContentType.objects.clear_cache()
    if clock is not None:
        settings.DEMO_CLOCK_FILE.write_text(clock)
    return manifest


def holds_data(tables: Collection[str]) -> bool:
    """Whether a site with rows in these tables has anything to lose."""
    return not _INCIDENTAL.issuperset(tables)


def _demo_clock(manifest: Manifest) -> str:
    if manifest.demo_clock is None:
        raise Refusal("A demo folder lets anyone sign in, so a real site cannot be restored into it.")
    if connection.vendor != "sqlite":
        raise Refusal("A demo runs only on SQLite. Unset DATABASE_URL, or leave out --demo.")
    return manifest.demo_clock


def _replace_tables(archive: ZipFile, manifest: Manifest) -> None:
    applied = schemas.applied_migrations()
    _require_empty(schemas.tables_after(applied))
    is_older = manifest.migrations != applied
    if is_older:
        schemas.rebuild(manifest.migrations)
        # A migration that adds a foreign key leaves it checked row by row for the rest of the transaction.
        _set_constraints("DEFERRED")
    _load(archive, manifest)
    if is_older:
        # A table cannot be altered while checks of rows that an earlier migration wrote are still pending.
        _set_constraints("IMMEDIATE")
        call_command("migrate", verbosity=0, interactive=False, skip_checks=True)


def _set_constraints(mode: Literal["DEFERRED", "IMMEDIATE"]) -> None:
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(f"SET CONSTRAINTS ALL {mode}")


def _require_empty(tables: dict[str, rows.Table]) -> None:
    if connection.vendor == "postgresql":
        # On SQLite, the transaction has shut every other writer out already.
        with connection.cursor() as cursor:
            cursor.execute(f"LOCK TABLE {', '.join(map(connection.ops.quote_name, tables))}")
    if holds_data([name for name, table in tables.items() if table._base_manager.exists()]):
        raise Refusal(
            "This site already holds data, so nothing was restored. "
            "Set INDEXDESK_HOME to an empty folder, or DATABASE_URL to an empty database."
        )


def _load(archive: ZipFile, manifest: Manifest) -> None:
    """Foreign keys are checked at the end, so the tables may come in any order."""
    try:
        for name, table in schemas.tables_after(manifest.migrations).items():
            held = manifest.tables[name]
            with archive.open(path_of(name)) as lines:
                _fill(table, held, lines)
        connection.check_constraints()
    except IntegrityError as error:
        raise Refusal(
            "The backup’s rows contradict each other, so nothing was restored: %(cause)s", cause=error
        ) from None


def _fill(table: rows.Table, held: TableFile, lines: IO[bytes]) -> None:
    name = table._meta.db_table
    with connection.cursor() as cursor:
        cursor.execute(f"DELETE FROM {connection.ops.quote_name(name)}")  # noqa: S608
    try:
        rows.insert(table, held.columns, lines)
    except (DataError, ValidationError, ValueError) as error:
        raise Refusal(
            "This database cannot hold a value in the table %(table)s, so nothing was restored: %(cause)s",
            table=name,
            cause=error,
        ) from None
    if held.last_id:
        counters.set_last_id(table, held.last_id)
