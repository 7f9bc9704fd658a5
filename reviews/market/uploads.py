"""An upload's steps: wait in the database, be previewed, be answered about, be imported or discarded."""

from collections.abc import Callable, Iterable, Mapping
from itertools import count
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction

from calculation.messages import Refusal
from reviews.core import audit, jobs
from reviews.core.access import require_role
from reviews.core.locks import exclusive
from reviews.core.models import User
from reviews.core.roles import Role
from reviews.market import tasks
from reviews.market.models import Upload, UploadPart
from reviews.market.signals import upload_ending

PART_BYTES = 16 * 2**20
LONGEST_NAME = 200


def receive(by: User, files: "Iterable[UploadedFile[bytes]]") -> Upload:
    require_role(by, Role.STAFF)
    with transaction.atomic():
        upload = Upload.objects.create(created_by=by)
        for file in sorted(files, key=str):
            add_file(upload, file.name or "file", file.chunks(PART_BYTES))
        _start(by, upload, tasks.preview_upload)
    return upload


def add_file(upload: Upload, name: str, parts: Iterable[bytes]) -> str:
    """Returns the name that the file has in the upload."""
    name = _unused_name(name, upload.names)
    upload.names.append(name)
    upload.save()
    for position, content in enumerate(parts):
        UploadPart.objects.create(upload=upload, name=name, position=position, content=content)
    return name


def require_within_limit(size: int) -> None:
    from reviews.market.reading.limits import Budget  # the scheduler loads this module, and seldom needs the readers

    Budget().spend(unpacked_bytes=size)


def answer(by: User, upload: Upload, answers: Mapping[str, Mapping[str, str]]) -> None:
    """Preview again, with these answers on top of the earlier ones."""
    with exclusive():
        _require_idle(by, upload)
        for file, given in answers.items():
            upload.answers[file] = upload.answers.get(file, {}) | dict(given)
        upload.stored_preview = None
        _start(by, upload, tasks.preview_upload)


def confirm(by: User, upload: Upload, fingerprint: str) -> None:
    """Import the changes that the user saw, and no others."""
    with exclusive():
        _require_idle(by, upload)
        preview = upload.preview
        if not preview or not preview.can_be_imported or preview.fingerprint != fingerprint:
            raise Refusal("The preview has changed since you opened it. Look it over again.")
        _start(by, upload, tasks.import_upload, fingerprint=fingerprint)


def discard(by: User, upload: Upload) -> None:
    with exclusive():
        _require_idle(by, upload)
        upload_ending.send(Upload, upload=upload, result=None, by=by)
        upload.delete()


def _require_idle(by: User, upload: Upload) -> None:
    require_role(by, Role.STAFF)
    if not Upload.objects.filter(pk=upload.pk, result=None).exists():
        raise Refusal("These files have already been imported or discarded.")
    upload.refresh_from_db()
    if upload.is_busy:
        raise Refusal("These files are still being worked on. Wait for that to finish.")


def _start(by: User, upload: Upload, handler: Callable[..., None], **arguments: Any) -> None:
    upload.job = jobs.enqueue(handler, by=by, subject=audit.subject_of(upload), upload_id=upload.pk, **arguments)
    upload.save()


def _unused_name(name: str, taken: list[str]) -> str:
    """Answers go by a file's name, and two folders may each have had a file of this one."""
    return next(each for copies in count() if (each := "_" * copies + name[-LONGEST_NAME:]) not in taken)
