"""What a day's package holds: every index's files as CSV, a manifest, and their checksums."""

import hashlib
import io
import json
from collections.abc import Collection, Mapping, Sequence
from datetime import date, datetime
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from django.utils import translation

from calculation.index import Index
from calculation.messages import Refusal
from calculation.registry import INDICES
from reviews.announcements.data.changes import Record, record_of
from reviews.announcements.data.files import DAILY_FILES
from reviews.announcements.labels import demo_marked
from reviews.announcements.models import Package
from reviews.exports.csv_file import write_csv

MANIFEST, CHECKSUMS = "manifest.json", "SHA256SUMS"

# Contents by path, such as `nikkei225/closing.csv`.
Files = dict[str, bytes]


def has_closed(index: Index, day: date) -> bool:
    return record_of(index).closes(day, day).exists()


def index_files(record: Record, names: Collection[str] = DAILY_FILES.keys()) -> Files:
    """The same bytes as at the files' own addresses on the record's day."""
    files = (DAILY_FILES[name] for name in names)
    return {
        f"{record.index.slug}/{file.name}.csv": write_csv(file.sheet(file.name, file.rows(record, record.day)))
        for file in files
    }


def indices_in(files: Files) -> list[str]:
    return [slug for slug in INDICES if any(path.startswith(f"{slug}/") for path in files)]


def missing_from(files: Files, day: date) -> list[str]:
    """The indices that had started by that day and have no files. Why a close is not out is not public."""
    absent = (record_of(index, day) for slug, index in INDICES.items() if slug not in indices_in(files))
    return [
        record.index.slug
        for record in absent
        if (opening := record.situation.membership.opening) and opening.date <= day
    ]


def pack(files: Files, day: date, version: int | None = None, frozen_at: datetime | None = None) -> bytes:
    """The same files always give the same bytes. Without a version, the manifest says that it was never frozen."""
    with translation.override("en"):
        title = demo_marked("Index Desk daily files")
    manifest = {
        "title": title,
        "date": day.isoformat(),
        "version": version,
        "frozen_at": frozen_at and frozen_at.isoformat(timespec="seconds"),
        "indices": indices_in(files),
        "missing": missing_from(files, day),
    }
    contents = {MANIFEST: f"{json.dumps(manifest, indent=2)}\n".encode(), **dict(sorted(files.items()))}
    archive = io.BytesIO()
    with ZipFile(archive, "w") as zipped:
        for path, content in {**contents, CHECKSUMS: _checksums(contents)}.items():
            # The format has no earlier year.
            entry = ZipInfo(path, (max(day.year, 1980), day.month, day.day, 0, 0, 0))
            entry.external_attr = 0o644 << 16
            zipped.writestr(entry, content, ZIP_DEFLATED)
    return archive.getvalue()


def unpack(package: Package) -> Files:
    with ZipFile(io.BytesIO(package.content)) as zipped:
        return {path: zipped.read(path) for path in zipped.namelist() if path not in {MANIFEST, CHECKSUMS}}


def usual_version(versions: Sequence[Package]) -> Package:
    """What the day's plain address gives: the first version that has every index, and until then the newest."""
    return next((package for package in versions if not package.missing), versions[-1])


def was_passed_over(day: date) -> bool:
    """Whether the day closed and will get no frozen package, as loaded history does."""
    return Package.objects.filter(date__gt=day).exists() and any(has_closed(index, day) for index in INDICES.values())


def assemble(day: date) -> bytes:
    """The package of a day that was passed over, made on request."""
    if not was_passed_over(day):
        raise Refusal("There is no package for %(day)s. One is made when the day’s closes are published.", day=day)
    files: Files = {}
    for index in INDICES.values():
        files |= index_files(record_of(index, day)) if has_closed(index, day) else {}
    return pack(files, day)


def _checksums(contents: Mapping[str, bytes]) -> bytes:
    """In the form that `sha256sum --check` reads."""
    return "".join(f"{hashlib.sha256(content).hexdigest()}  {path}\n" for path, content in contents.items()).encode()
