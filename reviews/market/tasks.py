from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import timedelta
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

from django.db.models import QuerySet

from reviews.core import clock
from reviews.core.encoding import to_json
from reviews.core.jobs import job
from reviews.core.models import Job
from reviews.core.sweeps import each_sweep
from reviews.market.models import Import, Upload, UploadPart
from reviews.market.report import Preview, StalePreview
from reviews.market.signals import upload_ending

if TYPE_CHECKING:
    from reviews.market.importing.files import Delivery

_KEPT_FOR = timedelta(days=14)


@job
def preview_upload(job: Job, upload_id: int) -> None:
    if upload := _waiting(upload_id).first():
        with read_upload(job, upload) as delivery:
            _show(upload, delivery.preview())


@job
def import_upload(job: Job, upload_id: int, fingerprint: str) -> None:
    if upload := _waiting(upload_id).first():
        with read_upload(job, upload) as delivery:
            try:
                delivery.store(job.requested_by, previewed=fingerprint, then=partial(close_upload, upload))
            except StalePreview:
                _show(upload, replace(delivery.preview(), was_stale=True))


@each_sweep
def drop_forgotten_uploads() -> None:
    """Only those of the upload page, whose files someone still has."""
    waiting = Upload.objects.filter(result=None, channel=Upload.Channel.PAGE)
    forgotten = waiting.filter(job__finished_at__lt=clock.now() - _KEPT_FOR)
    if forgotten.exists():
        forgotten.delete()


def close_upload(upload: Upload, result: Import) -> None:
    _waiting(upload.pk).update(result=result, stored_preview=None)
    UploadPart.objects.filter(upload=upload).delete()
    upload_ending.send(Upload, upload=upload, result=result, by=result.created_by)


def _waiting(upload_id: int) -> QuerySet[Upload]:
    return Upload.objects.filter(pk=upload_id, result=None)


def _show(upload: Upload, preview: Preview) -> None:
    _waiting(upload.pk).update(stored_preview=to_json(preview))


@contextmanager
def read_upload(job: Job, upload: Upload) -> Iterator["Delivery"]:
    """The files are put on this worker's disk, from which a large one can be streamed."""
    # Every process loads this module, and few of them need the readers.
    from reviews.market.importing.files import Delivery
    from reviews.market.reading import Source

    with TemporaryDirectory() as folder:
        paths = {name: Path(folder, str(number)) for number, name in enumerate(upload.names)}
        for name, path in paths.items():
            parts = upload.parts.filter(name=name).order_by("position").values_list("content", flat=True)
            with path.open("wb") as file:
                file.writelines(parts.iterator(chunk_size=1))
        yield Delivery(
            [Source(name, path) for name, path in paths.items()], upload.answers, job.report, upload.created_at
        )
