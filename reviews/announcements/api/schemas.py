"""What the API answers with, beyond the rows that it shares with the files."""

import datetime as dt
from typing import Literal

from ninja import Field, Schema

from reviews.announcements.addresses import absolute
from reviews.announcements.content import Content
from reviews.announcements.models import Notice, NoticeFile, Package
from reviews.core.clock import TOKYO


class IndexSummary(Schema):
    index: str
    name: str
    factor_name: str
    divisor_name: str


class Period(Schema):
    first: dt.date = Field(dt.date.min, alias="from")
    last: dt.date = Field(dt.date.max, alias="to")


class CalendarEntry(Schema):
    date: dt.date
    index: str = Field(alias="index.slug")
    occasion: str
    subject: str
    notice: str | None = Field(None, alias="notice.number")


class PackageSummary(Schema):
    date: dt.date
    version: int
    frozen_at: dt.datetime
    indices: list[str]
    missing: list[str]
    size: int
    sha256: str
    url: str

    @staticmethod
    def resolve_frozen_at(package: Package) -> dt.datetime:
        return package.frozen_at.astimezone(TOKYO)

    @staticmethod
    def resolve_url(package: Package) -> str:
        return absolute(package.get_absolute_url())


class NoticeSearch(Schema):
    q: str | None = Field(None, max_length=100)
    index: str | None = None
    kind: Literal["review", "event", "statement", "correction"] | None = None
    since: dt.date | None = None
    until: dt.date | None = None


class NoticeSummary(Schema):
    number: str
    index: str
    kind: str
    title: str
    summary: str
    published_at: dt.datetime
    effective_date: dt.date
    is_corrected: bool
    url: str

    @staticmethod
    def resolve_published_at(notice: Notice) -> dt.datetime:
        return notice.published_at.astimezone(TOKYO)

    @staticmethod
    def resolve_url(notice: Notice) -> str:
        return absolute(notice.get_absolute_url())


class File(Schema):
    name: str
    language: str
    format: str
    size: int
    sha256: str
    url: str

    @staticmethod
    def resolve_url(file: NoticeFile) -> str:
        return absolute(file.get_absolute_url())


class NoticeDetail(NoticeSummary):
    corrected_by: list[str]
    content: Content
    files: list[File]
    related: list[str]

    @staticmethod
    def resolve_corrected_by(notice: Notice) -> list[str]:
        return [each.number for each in notice.corrections()]

    @staticmethod
    def resolve_related(notice: Notice) -> list[str]:
        return [other.number for other in notice.related()]

    @staticmethod
    def resolve_files(notice: Notice) -> list[NoticeFile]:
        return list(notice.files.defer("content"))
