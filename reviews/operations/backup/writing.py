"""Taking a backup."""

import hashlib
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

import msgspec
from django.conf import settings

from calculation.messages import Refusal
from reviews.core import clock
from reviews.operations.backup import counters, rows, schemas
from reviews.operations.backup.manifest import FORMAT, MANIFEST, Manifest, TableFile, path_of
from reviews.operations.snapshots import snapshot

# A session would let whoever reads the backup sign in, and a heartbeat would show a process that is not there.
_LEFT_EMPTY = {"django_session", "core_heartbeat"}


def write_backup(path: Path) -> Manifest:
    try:
        _require_replaceable(path)
        with _replacing(path.resolve()) as file, ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as archive:
            return _write_site(archive)
    except OSError as error:
        raise Refusal("Cannot write %(file)s: %(cause)s.", file=path, cause=error.strerror) from None


def _write_site(archive: ZipFile) -> Manifest:
    demo_clock = settings.DEMO_CLOCK_FILE.read_text() if settings.DEMO else None
    with snapshot():
        migrations, taken_at = schemas.applied_migrations(), clock.now()
        tables = {name: _write_table(archive, name, table) for name, table in schemas.tables_after(migrations).items()}
    manifest = Manifest(FORMAT, taken_at, demo_clock, migrations, tables)
    archive.writestr(MANIFEST, msgspec.json.format(msgspec.json.encode(manifest, order="deterministic")))
    return manifest


def _write_table(archive: ZipFile, name: str, table: rows.Table) -> TableFile:
    checksum, count = hashlib.sha256(), 0
    with archive.open(path_of(name), "w", force_zip64=True) as file:
        for line in () if name in _LEFT_EMPTY else rows.lines_of(table):
            file.write(line)
            checksum.update(line)
            count += 1
    return TableFile(tuple(rows.columns_of(table)), count, checksum.hexdigest(), counters.last_id(table))


def _require_replaceable(path: Path) -> None:
    """A slip of the hand must not overwrite the database, or anything else."""
    if path.exists() and not (path.is_file() and (path.stat().st_size == 0 or _is_backup(path))):
        raise Refusal("%(file)s exists and is not a backup, so it was left alone. Name another file.", file=path)


def _is_backup(path: Path) -> bool:
    try:
        with ZipFile(path) as archive:
            return MANIFEST in archive.namelist()
    except BadZipFile:
        return False


@contextmanager
def _replacing(path: Path) -> Iterator[IO[bytes]]:
    """A file that only its owner can read. It takes the path's place once it is whole and on the disk."""
    descriptor, draft = tempfile.mkstemp(prefix=f".{path.name}.", suffix=".part", dir=path.parent)
    try:
        with os.fdopen(descriptor, "wb") as file:
            yield file
            file.flush()
            os.fsync(file)
        Path(draft).replace(path)
    finally:
        Path(draft).unlink(missing_ok=True)
    folder = os.open(path.parent, os.O_RDONLY)
    try:
        os.fsync(folder)
    finally:
        os.close(folder)
