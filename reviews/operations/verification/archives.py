"""An evidence archive is whole, and its result follows from its inputs."""

import hashlib
import zlib
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from calculation.messages import Message, Refusal, message, verbatim
from reviews.operations.evidence.files import MANIFEST
from reviews.operations.evidence.rederiving import recorded_outcome, rederive
from reviews.operations.verification.guarding import about
from reviews.operations.verification.replays import replay_faults


def open_evidence(path: Path) -> ZipFile:
    try:
        archive = ZipFile(path)
    except OSError as error:
        raise Refusal("Cannot read %(file)s: %(cause)s.", file=path, cause=error.strerror) from None
    except BadZipFile:
        raise Refusal("%(file)s is not an evidence archive, or it is cut short.", file=path) from None
    if MANIFEST not in archive.namelist():
        archive.close()
        raise Refusal("%(file)s is not an evidence archive. To verify a backup, restore it first.", file=path)
    return archive


def archive_faults(archive: ZipFile) -> Iterator[Message]:
    return about(verbatim(str(archive.filename)), _checksum_faults(archive), _replay_faults(archive))


def archive_extent(archive: ZipFile) -> Iterator[Message]:
    yield message(
        "The manifest’s checksum is %(hash)s. The audit log has it if the desk made this archive.",
        hash=_checksum(archive, MANIFEST),
    )


def _checksum_faults(archive: ZipFile) -> Iterator[Message]:
    lines = (line.partition("  ") for line in archive.read(MANIFEST).decode().splitlines())
    listed = {path: checksum for checksum, _gap, path in lines}
    held = {each.filename for each in archive.infolist() if not each.is_dir()} - {MANIFEST}
    for path in sorted(held | listed.keys()):
        if path not in held:
            yield message("The file %(name)s is missing.", name=path)
        elif _checksum(archive, path) != listed.get(path):
            yield message("The file %(name)s does not match the manifest.", name=path)


def _checksum(archive: ZipFile, path: str) -> str | None:
    try:
        return hashlib.sha256(archive.read(path)).hexdigest()
    except (BadZipFile, zlib.error):
        return None


def _replay_faults(archive: ZipFile) -> Iterator[Message]:
    yield from replay_faults(recorded_outcome(archive), partial(rederive, archive))
