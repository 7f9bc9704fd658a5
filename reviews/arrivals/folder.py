"""The inbox as a folder: which files are in it, whether one is still being written, and setting one aside."""

import fcntl
import os
import signal
import stat
import sys
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from uuid import uuid4

# Each file that has been taken lies here, in a folder that is named by when it landed, in nanoseconds.
TAKEN = ".taken"

# Programs give these names to what they have not finished, and to their own bookkeeping.
_IGNORED_PREFIXES = (".", "~$")
_IGNORED_SUFFIXES = (".part", ".partial", ".filepart", ".crdownload", ".tmp", ".temp", "thumbs.db", "desktop.ini")


@dataclass(frozen=True)
class Sighting:
    """A file as it was at one look. `root` is the inbox, or the file's own folder under `TAKEN`."""

    root: Path
    relative: Path
    status: os.stat_result

    @property
    def path(self) -> Path:
        return self.root / self.relative

    @property
    def name(self) -> str:
        """A Japanese Windows machine may have named it in Shift JIS."""
        raw = os.fsencode(self.relative)
        try:
            return raw.decode()
        except UnicodeDecodeError:
            return raw.decode("cp932", errors="replace")

    @property
    def version(self) -> tuple[str, int, int]:
        """Changes with every write, and not when the file is taken."""
        return self.name, self.status.st_size, self.status.st_mtime_ns

    @property
    def is_taken(self) -> bool:
        return self.root.parent.name == TAKEN

    @property
    def is_plain_file(self) -> bool:
        return stat.S_ISREG(self.status.st_mode)

    @property
    def landed_ns(self) -> int:
        """A copy can keep its source's time of modification, but not its time of change."""
        return int(self.root.name.partition("-")[0]) if self.is_taken else self.status.st_ctime_ns


def new_files(inbox: Path) -> list[Sighting]:
    """Those of its subfolders too. It raises `OSError` if any folder cannot be listed."""
    return list(_files_under(inbox, Path()))


def taken_files(inbox: Path) -> list[Sighting]:
    """In the order in which they landed."""
    found: list[Sighting] = []
    for folder in (inbox / TAKEN).glob("[0-9]*-*"):
        with suppress(FileNotFoundError):
            found += _files_under(folder, Path())
    return sorted(found, key=lambda file: (file.landed_ns, file.status.st_mtime_ns, file.name))


def take(file: Sighting) -> None:
    """Move the file to where no sender will replace it. Of two schedulers, only one can."""
    folder = file.root / TAKEN / f"{file.landed_ns}-{uuid4().hex}"
    try:
        (folder / file.relative).parent.mkdir(parents=True)
        file.path.rename(folder / file.relative)
    except FileNotFoundError:
        pass
    finally:
        _remove_if_empty(folder, file.relative)


def remove(file: Sighting) -> None:
    file.path.unlink(missing_ok=True)
    _remove_if_empty(file.root, file.relative)


def is_open_for_writing(file: Sighting) -> bool:
    """Whether Linux says so, by refusing a read lease. It cannot tell of another user's file."""
    if sys.platform != "linux":
        return False
    try:
        with file.path.open("rb") as opened:
            # A writer that comes during the lease is announced by a signal, and the default one would end the process.
            fcntl.fcntl(opened, fcntl.F_SETSIG, signal.SIGURG)
            fcntl.fcntl(opened, fcntl.F_SETLEASE, fcntl.F_RDLCK)
    except OSError as error:
        return isinstance(error, BlockingIOError)
    return False


def _files_under(root: Path, folder: Path) -> Iterator[Sighting]:
    for path in (root / folder).iterdir():
        if path.name.startswith(_IGNORED_PREFIXES) or path.name.lower().endswith(_IGNORED_SUFFIXES):
            continue
        # The sender or another scheduler may move it at any moment.
        with suppress(FileNotFoundError):
            status = path.lstat()
            if stat.S_ISDIR(status.st_mode) and os.access(path, os.R_OK | os.X_OK):
                yield from _files_under(root, folder / path.name)
            else:
                yield Sighting(root, folder / path.name, status)


def _remove_if_empty(root: Path, relative: Path) -> None:
    with suppress(OSError):
        for folder in relative.parents:
            (root / folder).rmdir()
