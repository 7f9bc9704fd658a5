"""Notices and their files are what the log says was issued."""

from collections.abc import Iterator
from datetime import datetime

from calculation.messages import Message, message
from reviews.announcements.issuing import ISSUED
from reviews.announcements.models import Notice
from reviews.core import audit
from reviews.core.encoding import digest
from reviews.operations.verification.guarding import about
from reviews.operations.verification.log import vanished


def notice_faults() -> Iterator[Message]:
    yield from about(message("Notices"), _missing())
    for notice in Notice.objects.order_by("id").iterator(chunk_size=20):
        yield from about(message("Notice %(number)s", number=notice.number), _faults(notice))


def _missing() -> Iterator[Message]:
    for entry in vanished(ISSUED, Notice.objects.all()):
        yield message(
            "Log entry %(number)s issued a notice that is gone: %(entry)s", number=entry.pk, entry=entry.message
        )


def _faults(notice: Notice) -> Iterator[Message]:
    entry = audit.entries_about(notice).filter(action=ISSUED).first()
    if entry is None:
        yield message("The log does not show that it was issued.")
    elif digest(notice.stored_content) != entry.details["content"] or not _heading_agrees(notice):
        yield message("Its text is not what was issued.")
    files = {file.name: file for file in notice.files.all()}
    issued = entry.details["files"] if entry else {name: file.sha256 for name, file in files.items()}
    for name in sorted(files.keys() | issued.keys()):
        if name not in files:
            yield message("The file %(name)s is missing.", name=name)
        elif not files[name].is_intact or files[name].sha256 != issued.get(name):
            yield message("The file %(name)s is not what was issued.", name=name)


def _heading_agrees(notice: Notice) -> bool:
    """Lists and feeds show copies of a few parts of the content."""
    return all(
        (content["number"], content["index"], content["title"], content["summary"])
        == (notice.number, notice.index, notice.stored_title[language], notice.stored_summary[language])
        and datetime.fromisoformat(content["published_at"]) == notice.published_at
        and content["effective_dates"][0] == notice.effective_date.isoformat()
        for language, content in notice.stored_content.items()
    )
