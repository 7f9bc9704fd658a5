"""Freezing each day's package once its closes are published, and a further version after a correction."""

import hashlib
from datetime import date
from itertools import takewhile

from django.db.models import Max, QuerySet

from calculation.index import Index
from calculation.messages import message
from calculation.registry import INDICES
from reviews.announcements.data.changes import record_of
from reviews.announcements.data.package import Files, has_closed, index_files, indices_in, missing_from, pack, unpack
from reviews.announcements.mail.subscribers import tell_of_package
from reviews.announcements.models import Package
from reviews.core import audit, clock
from reviews.core.jobs import enqueue, job
from reviews.core.locks import exclusive
from reviews.core.models import Job
from reviews.indices.situations import current_pin
from reviews.levels.models import DailyClose, Misstatement
from reviews.levels.tasks import CLOSE_JOBS

FROZEN = "package.frozen"

_JOBS = "package:"
# When many days close at once, the earlier ones are history that nobody waits for.
_MOST_AT_ONCE = 5
# A fund trades on these. News in the other files waits for the next day's package.
_TRADED_ON = ("closing", "opening", "summary")


def queue_packages() -> None:
    enqueue(freeze_packages, subject=_subject())


def queue_packages_once() -> None:
    """One run after each round of closes, also where the round published none: it may have changed the next open."""
    is_new = DailyClose.objects.exists() and not Job.objects.filter(subject=_subject()).exists()
    if is_new and not _is_closing():
        queue_packages()


@job
def freeze_packages(run: Job) -> int | None:
    """Returns the id of the last level error that the packages allow for, from which the next run carries on.

    While another index is still closing it leaves the work to a later run, or that index would count as missing.
    """
    finished = Job.objects.filter(subject__startswith=_JOBS, state=Job.State.DONE).order_by("id")
    handled = finished.values_list("result", flat=True).last() or 0
    errors = list(Misstatement.objects.filter(pk__gt=handled))
    wrong = {(wrong.right.date, error.index) for error in errors for wrong in error.closes}
    if _is_closing() or not all(_bring_up_to_date(day, wrong) for day in _days_to_look_at(wrong)):
        # Without its subject this run does not count, so the sweep queues another.
        Job.objects.filter(pk=run.pk).update(subject="")
        return None
    # The files do not show an error while the data behind it waits for a release, so it is looked at again.
    settled = takewhile(lambda error: record_of(error.rules).vouched_for is None, errors)
    return max((error.pk for error in settled), default=int(handled))


def _days_to_look_at(wrong: set[tuple[date, str]]) -> list[date]:
    """The newly closed days, the latest package's, those whose missing close is now out, and those in error."""
    missing = dict(Package.objects.values_list("date", "missing"))
    closed = DailyClose.objects.order_by("-date").values_list("date", flat=True).distinct()
    if not missing:
        return list(closed[:1])
    late = {day for day, slugs in missing.items() if any(has_closed(INDICES[slug], day) for slug in slugs)}
    new = list(closed.filter(date__gt=max(missing))[:_MOST_AT_ONCE])
    return sorted({*(new or [max(missing)]), *late, *(day for day, _slug in wrong if day in missing)})


def _bring_up_to_date(day: date, wrong: set[tuple[date, str]]) -> bool:
    """Freeze a version if the day needs one. It works without the lock, and gives up if anything came in meanwhile."""
    state, newest = _state(), Package.objects.filter(date=day).last()
    frozen = unpack(newest) if newest else {}
    files = dict(frozen)
    for index in INDICES.values():
        files |= _files_to_replace(index, day, frozen, is_in_error=(day, index.slug) in wrong)
    if files == frozen:
        return True
    package = Package(date=day, version=newest.version + 1 if newest else 1, frozen_at=clock.now())
    package.indices, package.missing = indices_in(files), missing_from(files, day)
    package.content = content = pack(files, day, package.version, package.frozen_at)
    package.size, package.sha256 = len(content), hashlib.sha256(content).hexdigest()
    with exclusive():
        if _state() != state:
            return False
        package.save()
        summary = message("Froze version %(version)s of the package of %(day)s.", version=package.version, day=day)
        audit.record(None, FROZEN, package, summary, sha256=package.sha256)
        tell_of_package(package)
    return True


def _files_to_replace(index: Index, day: date, frozen: Files, *, is_in_error: bool) -> Files:
    """All of an index's files or none, so that they tell one story."""
    if not has_closed(index, day):
        return {}
    record = record_of(index, day)
    if is_in_error or index.slug not in indices_in(frozen):
        return index_files(record)
    is_superseded = record_of(index).last_close != day
    if is_superseded or index_files(record, _TRADED_ON).items() <= frozen.items():
        return {}
    return index_files(record)


def _state() -> list[object]:
    newest = (model.objects.aggregate(last=Max("pk")) for model in (DailyClose, Misstatement, Package))
    return [*newest, *map(current_pin, INDICES.values())]


def _closings() -> QuerySet[Job]:
    return Job.objects.filter(subject__startswith=CLOSE_JOBS)


def _is_closing() -> bool:
    return _closings().filter(state__in=Job.UNFINISHED).exists()


def _subject() -> str:
    """Every change of an index's inputs queues a close, so the latest one names the state of them all."""
    return f"{_JOBS}{_closings().order_by('id').values_list('id', flat=True).last() or 0}"
