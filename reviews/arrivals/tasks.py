"""Importing the arrivals, one at a time and in their order, so that an earlier file never overwrites its correction."""

from functools import partial
from typing import TYPE_CHECKING

from django.dispatch import receiver

from calculation.messages import Message, Refusal, message
from reviews.arrivals.models import Arrival, State
from reviews.arrivals.signals import staff_needed
from reviews.core import audit
from reviews.core.encoding import to_json
from reviews.core.jobs import enqueue, job
from reviews.core.locks import exclusive
from reviews.core.models import Job, User
from reviews.core.sweeps import each_sweep
from reviews.market.models import Import, Upload
from reviews.market.report import Preview
from reviews.market.signals import upload_ending
from reviews.market.tasks import close_upload, read_upload

if TYPE_CHECKING:
    from reviews.market.importing.files import Delivery


class _Overtaken(Exception):
    """Another attempt at the same job has dealt with the file."""


@each_sweep
def start_next() -> None:
    """Give the first arrival in the queue its job. One whose job has failed goes to staff, and holds up no other."""
    if not Arrival.objects.queued().exists() or _is_importing():
        return
    with exclusive():
        while not _is_importing() and (arrival := Arrival.objects.queued().first()) and (upload := arrival.upload):
            if upload.job:
                _leave_to_staff(arrival, upload.job.message or message("The file could not be read."))
            else:
                subject = audit.subject_of(upload)
                upload.job = enqueue(import_arrival, by=arrival.sent_by, subject=subject, arrival_id=arrival.pk)
                upload.save()


@job
def import_arrival(run: Job, arrival_id: int) -> None:
    """Import a file that needs no answer, in the name of whoever sent it. Any other is previewed for staff."""
    arrival = Arrival.objects.queued().filter(pk=arrival_id).first()
    if arrival is None or (upload := arrival.upload) is None:
        return
    copies = Arrival.objects.filter(sha256=arrival.sha256, pk__lt=arrival.pk)
    try:
        if copies.waiting().filter(name=arrival.name).exists():
            _drop(arrival, message("The same file already waits for staff."))
        else:
            with read_upload(run, upload) as delivery:
                _deal_with(arrival, upload, delivery, is_repeat=copies.exists())
    except _Overtaken:
        return
    start_next()


@receiver(upload_ending)
def _follow_upload(upload: Upload, result: Import | None, by: User | None, **_: object) -> None:
    if arrival := Arrival.objects.filter(upload=upload).first():
        arrival.state = State.IMPORTED if result else State.DISCARDED
        arrival.save()
        if result is None:
            audit.record(by, "arrival.discarded", arrival, message("Discarded %(file)s.", file=arrival.name))


def _deal_with(arrival: Arrival, upload: Upload, delivery: "Delivery", *, is_repeat: bool) -> None:
    """A file that has come before never goes in by itself: it would undo any correction or revert made since."""
    cause = None
    if delivery.reading.is_ready and delivery.reading.tables and not is_repeat:
        try:
            stored, _report = delivery.store(arrival.sent_by, then=partial(_close, arrival, upload))
        except Refusal:
            cause = message("The file cannot be imported as it is.")
        else:
            if stored is None:
                _drop(arrival)
            return
    preview = delivery.preview()
    if cause := cause or _why_it_waits(delivery, preview):
        with exclusive():
            _require_queued(arrival)
            Upload.objects.filter(pk=upload.pk).update(stored_preview=to_json(preview))
            _leave_to_staff(arrival, cause)
    else:
        _drop(arrival)


def _why_it_waits(delivery: "Delivery", preview: Preview) -> Message | None:
    if preview.faults:
        return message("The file cannot be imported as it is.")
    if delivery.reading.open_questions:
        return message("The file needs an answer.")
    if not delivery.reading.tables:
        return message("No table was found in the file.")
    if preview.can_be_imported:
        return message("The same file came before. Importing it now would undo what has been done since.")
    return None


def _close(arrival: Arrival, upload: Upload, result: Import) -> None:
    _require_queued(arrival)
    close_upload(upload, result)


def _drop(arrival: Arrival, cause: Message | None = None) -> None:
    """The desk has all that is in the file, so only the record of its arrival stays."""
    with exclusive():
        _require_queued(arrival)
        Arrival.objects.filter(pk=arrival.pk).update(state=State.UNCHANGED, stored_cause=cause and to_json(cause))
        Upload.objects.filter(arrival=arrival).delete()


def _leave_to_staff(arrival: Arrival, cause: Message) -> None:
    arrival.state, arrival.stored_cause = State.WAITING, to_json(cause)
    arrival.save()
    audit.record(None, "arrival.waiting", arrival, message("%(file)s: %(problem)s", file=arrival.name, problem=cause))
    staff_needed.send(Arrival, arrival=arrival)


def _require_queued(arrival: Arrival) -> None:
    """A worker that was taken for dead may wake long after its successor has finished."""
    if not Arrival.objects.queued().filter(pk=arrival.pk).exists():
        raise _Overtaken


def _is_importing() -> bool:
    return Arrival.objects.queued().filter(upload__job__state__in=Job.UNFINISHED).exists()
