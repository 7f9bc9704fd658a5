"""Published notices. The database refuses to update or delete any row of these tables."""

import hashlib
from datetime import date
from typing import Self

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from calculation.index import Index
from calculation.registry import INDICES
from reviews.announcements.content import Content
from reviews.announcements.labels import demo_marked
from reviews.announcements.languages import active_language
from reviews.committee.models import Proposal, ProposalFact
from reviews.core.clock import TOKYO
from reviews.core.encoding import from_json
from reviews.core.wording import labelled, say

FORMATS = ("pdf", "csv", "xlsx", "json")


def file_name(number: str, language: str, extension: str) -> str:
    return f"notice-{number}-{language}.{extension}"


def _file_url(number: str, name: str) -> str:
    return reverse("announcements:notice_file", args=[number, *name.split(".")])


class NoticeQuerySet(models.QuerySet["Notice"]):
    def headlines(self) -> Self:
        """Without the content, which can list hundreds of stocks."""
        return self.defer("stored_content")

    def with_correction_mark(self) -> Self:
        corrections = Publication.objects.filter(proposal__corrects__publication__notice=models.OuterRef("pk"))
        return self.annotate(is_corrected=models.Exists(corrections))


class Notice(models.Model):
    class Kind(models.TextChoices):
        REVIEW = "review", _("Periodic review")
        EVENT = "event", _("Change between reviews")
        STATEMENT = "statement", _("Statement")
        CORRECTION = "correction", _("Correction")

    number = models.CharField(max_length=12, unique=True, help_text="The year, and a count of its notices alone.")
    index = models.SlugField()
    kind = models.CharField(max_length=10, choices=Kind)
    published_at = models.DateTimeField(db_index=True)
    effective_date = models.DateField(help_text="The first, if it has several.")

    # Each of these goes by language.
    stored_title = models.JSONField()
    stored_summary = models.JSONField()
    stored_content = models.JSONField()

    objects = NoticeQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("announcements:notice", args=[self.number])

    @property
    def rules(self) -> Index:
        return INDICES[self.index]

    @property
    def published_on(self) -> date:
        return self.published_at.astimezone(TOKYO).date()

    @property
    def title(self) -> str:
        return str(self.stored_title[active_language()])

    @property
    def headline(self) -> str:
        """The title for where it stands alone, as in a mail or a feed."""
        index = say(self.rules.name)
        return demo_marked(self.title if index in self.title else labelled(index, self.title))

    @property
    def changes_the_index(self) -> bool:
        """A statement does not, and so has no effective date to show."""
        return self.kind != self.Kind.STATEMENT

    @property
    def summary(self) -> str:
        return str(self.stored_summary[active_language()])

    @property
    def content(self) -> Content:
        return from_json(self.stored_content[active_language()], Content)

    @property
    def file_links(self) -> list[tuple[str, str]]:
        """The label and address of each file in the active language."""
        language = active_language()
        return [(each.upper(), _file_url(self.number, file_name(self.number, language, each))) for each in FORMATS]

    def corrections(self) -> NoticeQuerySet:
        corrected_by = Notice.objects.filter(publications__proposal__corrects__publication__notice=self)
        return corrected_by.headlines().distinct().order_by("id")

    def related(self) -> NoticeQuerySet:
        """The other indices' notices of the same day about the same event."""
        refs = ProposalFact.objects.filter(proposal__publication__notice=self).values("ref")
        same_event = Notice.objects.filter(publications__proposal__facts__ref__in=refs).exclude(index=self.index)
        return same_event.filter(published_at__date=self.published_on).headlines().distinct().order_by("id")


class Publication(models.Model):
    """Which notice a proposal went out in. Several proposals can share one."""

    notice = models.ForeignKey(Notice, models.PROTECT, related_name="publications")
    proposal = models.OneToOneField(Proposal, models.PROTECT, related_name="publication")

    def __str__(self) -> str:
        return f"Proposal {self.proposal_id} in notice {self.notice}"


class NoticeStock(models.Model):
    """A stock that a notice names, for searching the archive."""

    notice = models.ForeignKey(Notice, models.PROTECT, related_name="stocks")
    code = models.CharField(max_length=12, db_index=True)
    search_key = models.TextField(help_text="Its names on the day, folded as a search is.")

    def __str__(self) -> str:
        return self.code


class NoticeFile(models.Model):
    notice = models.ForeignKey(Notice, models.PROTECT, related_name="files")
    name = models.CharField(max_length=60, unique=True)
    language = models.CharField(max_length=8)
    format = models.CharField(max_length=4)
    content = models.BinaryField()
    size = models.PositiveIntegerField()
    sha256 = models.CharField(max_length=64)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return _file_url(self.notice.number, self.name)

    @property
    def is_intact(self) -> bool:
        return hashlib.sha256(self.content).hexdigest() == self.sha256
