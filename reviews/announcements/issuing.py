"""Freezing a notice, inside the transaction that publishes its proposals."""

import hashlib
from collections.abc import Sequence

from django.utils import translation

from calculation.messages import message
from reviews.announcements.content import Content
from reviews.announcements.drafting import Draft
from reviews.announcements.languages import LANGUAGES
from reviews.announcements.models import Notice, NoticeFile, NoticeStock, Publication
from reviews.announcements.models.notice import file_name
from reviews.announcements.search import fold
from reviews.committee.models import Proposal
from reviews.core import audit, clock
from reviews.core.encoding import digest, to_json
from reviews.core.locks import exclusive

ISSUED = "notice.issued"


def issue_notice(proposals: Sequence[Proposal]) -> Notice:
    with exclusive():
        now = clock.now()
        draft = Draft(_next_number(now.year), proposals, now)
        contents = draft.contents()
        files: list[NoticeFile] = []
        for language in LANGUAGES:
            with translation.override(language):
                files += _files(contents[language])
        notice = _store(contents)
        notice.files.add(*files, bulk=False)
        Publication.objects.bulk_create(Publication(notice=notice, proposal=each) for each in proposals)
        NoticeStock.objects.bulk_create(
            NoticeStock(notice=notice, code=code, search_key=fold(f"{each.name}|{each.name_ja}"))
            for code, each in sorted(draft.securities.items())
        )
        summary = message("Issued notice %(number)s.", number=notice.number)
        checksums = {each.name: each.sha256 for each in files}
        audit.record(None, ISSUED, notice, summary, content=digest(notice.stored_content), files=checksums)
    return notice


def _next_number(year: int) -> str:
    # Counted from the notices themselves, so that it says nothing of proposals, and has no gaps.
    return f"{year}-{Notice.objects.filter(number__startswith=f'{year}-').count() + 1:03}"


def _store(contents: dict[str, Content]) -> Notice:
    content = contents[LANGUAGES[0]]
    return Notice.objects.create(
        number=content.number,
        index=content.index,
        kind=content.kind,
        published_at=content.published_at,
        effective_date=content.effective_dates[0],
        stored_title={language: each.title for language, each in contents.items()},
        stored_summary={language: each.summary for language, each in contents.items()},
        stored_content=to_json(contents),
    )


def _files(content: Content) -> list[NoticeFile]:
    # Imported here because the PDF and Excel libraries would slow the start of every command.
    from reviews.announcements.notice_files import files_of

    return [
        NoticeFile(
            name=file_name(content.number, content.language, extension),
            language=content.language,
            format=extension,
            content=data,
            size=len(data),
            sha256=hashlib.sha256(data).hexdigest(),
        )
        for extension, data in files_of(content).items()
    ]
