"""Opening a backup. It is checked from end to end before anything is loaded."""

import hashlib
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from zipfile import BadZipFile, ZipFile

import msgspec

from calculation.messages import Refusal
from reviews.operations.backup import schemas
from reviews.operations.backup.manifest import FORMAT, MANIFEST, Manifest, path_of
from reviews.operations.backup.rows import columns_of

# All that `zipfile` raises, according to which byte is wrong.
_DAMAGE = (BadZipFile, zlib.error, EOFError, KeyError, RuntimeError, ValueError, OSError)
_PIECE_BYTES = 2**20


class _AnyFormat(msgspec.Struct):
    format: int


@contextmanager
def open_backup(path: Path) -> Iterator[tuple[ZipFile, Manifest]]:
    try:
        file = path.open("rb")
    except OSError as error:
        raise Refusal("Cannot read %(file)s: %(cause)s.", file=path, cause=error.strerror) from None
    with file:
        try:
            archive = ZipFile(file)
        except _DAMAGE:
            raise Refusal("%(file)s is not a backup of Index Desk, or it is cut short.", file=path) from None
        manifest = _read_manifest(archive, path)
        _require_known_schema(manifest, path)
        for name, table in manifest.tables.items():
            if _checksum(archive, name) != table.sha256:
                raise Refusal("%(file)s is damaged: %(part)s cannot be read as it was written.", file=path, part=name)
        yield archive, manifest


def _read_manifest(archive: ZipFile, path: Path) -> Manifest:
    if MANIFEST not in archive.namelist():
        raise Refusal("%(file)s is not a backup of Index Desk, or it is cut short.", file=path)
    try:
        text = archive.read(MANIFEST)
        if (number := msgspec.json.decode(text, type=_AnyFormat).format) > FORMAT:
            raise _newer(path, f"format {number}")
        return msgspec.json.decode(text, type=Manifest)
    except (*_DAMAGE, msgspec.DecodeError):
        raise Refusal(
            "%(file)s is damaged: %(part)s cannot be read as it was written.", file=path, part=MANIFEST
        ) from None


def _require_known_schema(manifest: Manifest, path: Path) -> None:
    if unknown := manifest.migrations - schemas.known_migrations():
        raise _newer(path, ".".join(min(unknown)))
    expected = {name: set(columns_of(table)) for name, table in schemas.tables_after(manifest.migrations).items()}
    held = {name: set(table.columns) for name, table in manifest.tables.items()}
    if odd := sorted(name for name in expected | held if expected.get(name) != held.get(name)):
        raise Refusal(
            "The tables in %(file)s are not those that its migrations make: %(tables)s.",
            file=path,
            tables=", ".join(odd),
        )


def _newer(path: Path, mark: str) -> Refusal:
    return Refusal(
        "%(file)s was written by a newer version of Index Desk (%(mark)s). Install that version.", file=path, mark=mark
    )


def _checksum(archive: ZipFile, table: str) -> str | None:
    checksum = hashlib.sha256()
    try:
        with archive.open(path_of(table)) as file:
            while piece := file.read(_PIECE_BYTES):
                checksum.update(piece)
    except _DAMAGE:
        return None
    return checksum.hexdigest()
