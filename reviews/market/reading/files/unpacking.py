"""Folders, zips and gzip, opened down to single files."""

import gzip
import io
import lzma
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO

from calculation.messages import Refusal, message
from reviews.market.reading import limits
from reviews.market.reading.inquiry import Inquiry
from reviews.market.reading.results import Source

GZIP, ZIP = b"\x1f\x8b", b"PK\x03\x04"
DAMAGE = (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, lzma.LZMAError, EOFError, NotImplementedError)
BLOCK = 2 * limits.MB
_WORKBOOK_PARTS = frozenset({"[Content_Types].xml", "mimetype"})
_NO_TABLES = frozenset(
    {".md", ".pdf", ".doc", ".docx", ".pptx", ".png", ".jpg", ".jpeg"}
    | {".py", ".ipynb", ".log", ".sh", ".bat", ".ini", ".toml", ".yaml", ".yml", ".url", ".lnk"}
)
_UTF8_NAME, _ENCRYPTED = 0x800, 0x1

Opener = Callable[[], AbstractContextManager[IO[bytes]]]


@dataclass(frozen=True)
class File:
    """`size` is as stored, so before any gzip is undone."""

    name: str
    size: int
    opener: Opener
    path: Path | None = None
    is_member: bool = False

    @property
    def may_be_prose(self) -> bool:
        """A folder or zip of tables often has a note beside them."""
        return self.is_member and self.name.lower().endswith(".txt")

    def blocks(self, budget: limits.Budget, advance: Callable[[int], None]) -> Iterator[bytes]:
        """The content, with gzip undone. `advance` hears how many of the stored bytes have been read."""
        with self.opener() as stored:
            is_packed = stored.read(2) == GZIP
            stored.seek(0)
            stream = gzip.GzipFile(fileobj=stored) if is_packed else stored
            while block := stream.read(BLOCK):
                if is_packed:
                    limits.check_compression(stored.tell(), stream.tell())
                    budget.spend(unpacked_bytes=len(block))
                advance(stored.tell())
                yield block


def damaged() -> Refusal:
    return Refusal("The file is damaged or cut short, and cannot be opened. Download or save it again.")


@contextmanager
def refusing_damage() -> Iterator[None]:
    try:
        yield
    except DAMAGE:
        raise damaged() from None
    except OSError as error:
        raise Refusal("The file cannot be read: %(reason)s.", reason=error.strerror or error) from None


def whole(blocks: Iterator[bytes]) -> bytes:
    """For formats that cannot be read a piece at a time."""
    content = io.BytesIO()
    for block in blocks:
        content.write(block)
        if content.tell() > limits.BYTES_READ_WHOLE:
            raise Refusal(
                "A file of this format may be at most %(limit)s MB. Split it, or save it as CSV.",
                limit=limits.BYTES_READ_WHOLE // limits.MB,
            )
    return content.getvalue()


def unpack(source: Source, inquiry: Inquiry) -> list[File]:
    content = source.content
    if isinstance(content, bytes):
        files = list(_opened(File(source.name, len(content), partial(io.BytesIO, content)), inquiry))
    elif content.is_dir():
        files = list(_in_folder(source.name.rstrip("/"), content, inquiry))
    else:
        files = list(_opened(_on_disk(source.name, content), inquiry))
    if not files:
        raise Refusal("There are no files to read in it.")
    return files


def _on_disk(name: str, path: Path) -> File:
    if path.exists() and not path.is_file():
        # A pipe can be read only once.
        with path.open("rb") as pipe:
            content = whole(iter(partial(pipe.read, BLOCK), b""))
        return File(name, len(content), partial(io.BytesIO, content))
    return File(name, path.stat().st_size, lambda: path.open("rb"), path)


def _in_folder(name: str, folder: Path, inquiry: Inquiry) -> Iterator[File]:
    for path in sorted(folder.rglob("*")):
        inner = path.relative_to(folder).as_posix().encode(errors="replace").decode()
        if path.is_file() and _is_wanted(name, inner, inquiry):
            yield from _member(_on_disk(f"{name}/{inner}", path), inquiry, depth=0)


def _is_wanted(container: str, inner: str, inquiry: Inquiry) -> bool:
    path = PurePosixPath(inner)
    is_hidden = any(part.startswith((".", "~$", "__MACOSX")) and part != ".." for part in path.parts)
    if is_hidden or path.name.lower() in {"thumbs.db", "desktop.ini"}:
        return False
    if path.suffix.lower() in _NO_TABLES or path.stem.lower() in {"readme", "license"}:
        inquiry.about(f"{container}/{inner}").warn(message("Left out, because it is not a table."))
        return False
    return True


def _member(file: File, inquiry: Inquiry, depth: int) -> Iterator[File]:
    """A member that cannot be opened is a fault under its own name."""
    try:
        with refusing_damage():
            yield from _opened(replace(file, is_member=True), inquiry, depth)
    except limits.OverLimit:
        raise
    except Refusal as refusal:
        inquiry.about(file.name).fault(refusal.message)


def _opened(file: File, inquiry: Inquiry, depth: int = 0) -> Iterator[File]:
    inquiry.budget.spend(files=1, unpacked_bytes=file.size)
    archive = _archive(file)
    if archive is None or _WORKBOOK_PARTS & set(archive.namelist()):
        yield file
        return
    if depth == limits.NESTED_ARCHIVES:
        raise Refusal("Archives may be nested at most %(limit)s deep.", limit=limits.NESTED_ARCHIVES)
    limits.check_compression(file.size, sum(entry.file_size for entry in archive.infolist()))
    for entry in archive.infolist():
        if entry.flag_bits & _ENCRYPTED:
            raise Refusal("The zip is protected by a password. Unpack it and load its files.")
        inner = _entry_name(entry)
        if not inner.endswith("/") and _is_wanted(file.name, inner, inquiry):
            member = File(f"{file.name}/{inner}", entry.file_size, partial(_open_entry, archive, entry))
            yield from _member(member, inquiry, depth + 1)


def _archive(file: File) -> zipfile.ZipFile | None:
    with file.opener() as stream:
        if stream.read(len(ZIP)) not in {ZIP, b"PK\x05\x06"}:
            return None
        stream.seek(0)
        if file.path and file.size > limits.MB:
            content: Path | bytes = file.path
        elif isinstance(stream, io.BytesIO):
            content = stream.getvalue()
        else:
            # A folder of small zips would otherwise hold a thousand files open.
            content = whole(iter(partial(stream.read, BLOCK), b""))
    try:
        return zipfile.ZipFile(io.BytesIO(content) if isinstance(content, bytes) else content)
    except ValueError:
        raise damaged() from None


def _open_entry(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> IO[bytes]:
    try:
        return archive.open(entry)
    except (ValueError, OverflowError):
        raise damaged() from None


def _entry_name(entry: zipfile.ZipInfo) -> str:
    """Japanese Windows writes names in cp932, and macOS in UTF-8, both without saying so."""
    name = entry.filename
    for encoding in () if entry.flag_bits & _UTF8_NAME else ("utf-8", "cp932"):
        with suppress(UnicodeError):
            name = name.encode("cp437").decode(encoding)
            break
    return name.replace("\\", "/")
