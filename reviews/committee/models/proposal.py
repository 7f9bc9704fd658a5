from dataclasses import replace
from datetime import date
from typing import TYPE_CHECKING, Self

from django.contrib.auth.models import AnonymousUser
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from calculation.choices import Choice
from calculation.index import Index
from calculation.messages import Message, Refusal
from calculation.registry import INDICES
from calculation.timing import Timing
from reviews.committee.titles import names_in, with_names
from reviews.core import clock
from reviews.core.encoding import from_json, to_json
from reviews.core.models import User
from reviews.indices.models import Decision
from reviews.market.known import load_calendar

if TYPE_CHECKING:
    from reviews.committee.models.revision import Revision


class State(models.TextChoices):
    DUE = "due", _("To calculate")
    BLOCKED = "blocked", _("Cannot be calculated")
    WATCHING = "watching", _("Watching")
    CALCULATED = "calculated", _("To check")
    IN_COMMITTEE = "in_committee", _("With the committee")
    CHECKED = "checked", _("To approve")
    APPROVED = "approved", _("Approved")
    PUBLISHED = "published", _("Published")
    EFFECTIVE = "effective", _("In effect")
    SUPERSEDED = "superseded", _("Corrected")
    WITHDRAWN = "withdrawn", _("Withdrawn")


class Kind(models.TextChoices):
    REVIEW = "review", _("Periodic review")
    EVENT = "event", _("Change between reviews")
    STATEMENT = "statement", _("Statement")


# The states in which a proposal's changes are on their way to being published.
UNDER_WAY = (State.CALCULATED, State.IN_COMMITTEE, State.CHECKED, State.APPROVED)
OPEN = (State.DUE, State.BLOCKED, State.WATCHING, *UNDER_WAY)
STANDING = (State.PUBLISHED, State.EFFECTIVE)


class ProposalQuerySet(models.QuerySet["Proposal"]):
    def restrict(self, user: User | AnonymousUser) -> Self:
        """What the user may know of. Outsiders read notices, never proposals."""
        return self if isinstance(user, User) and user.is_insider else self.none()

    def unfinished(self) -> Self:
        return self.filter(state__in=OPEN)

    def with_deadline(self) -> Self:
        """The open proposals that must be published by a date, soonest first."""
        return (
            self.unfinished().exclude(state=State.WATCHING).exclude(kind=Kind.STATEMENT).order_by("announce_by", "id")
        )


class Proposal(models.Model):
    """Dated changes to one index, on their way from a calculation to a notice."""

    State = State
    Kind = Kind

    index = models.SlugField()
    kind = models.CharField(max_length=10, choices=Kind)
    key = models.CharField(max_length=200, help_text="The review's base date, or the event's key.")
    later_key = models.CharField(
        max_length=200,
        blank=True,
        default="",
        help_text="The event's key, if its fact was cancelled and entered again.",
    )
    corrects = models.ForeignKey("self", models.PROTECT, null=True, related_name="corrections")
    is_optional = models.BooleanField(default=False, help_text="It calls for no change until staff start one.")
    opened_at = models.DateTimeField(default=clock.now)

    state = models.CharField(max_length=12, choices=State, default=State.DUE, db_index=True)
    revision = models.ForeignKey("Revision", models.PROTECT, null=True, related_name="+")
    stored_choices = models.JSONField(default=list)
    stored_obstacle = models.JSONField(null=True, help_text="Why it cannot be calculated, or was not released.")
    has_lapsed = models.BooleanField(default=False, help_text="The desk withdrew it because its cause had gone.")
    confirmed_inputs = models.CharField(max_length=64, blank=True, help_text="Digest of the inputs last tried.")
    confirmed_facts = models.CharField(max_length=64, blank=True, help_text="Digest of the facts behind it.")
    divergence = models.CharField(max_length=64, blank=True, help_text="Digest of what raised this correction.")

    # Copied from the current revision, so that lists need not open it.
    stored_title = models.JSONField()
    stored_names = models.JSONField(default=dict, help_text="The names of the stocks in the title, by code.")
    stored_timing = models.JSONField()
    base_date = models.DateField(null=True)
    announce_by = models.DateField()
    effective_date = models.DateField()
    settles_on = models.DateField(help_text="The date of its last change.")

    release_at = models.DateTimeField(null=True)
    release_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    withdrawal_asked_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    withdrawal_reason = models.TextField(blank=True, default="")
    decision = models.OneToOneField(Decision, models.PROTECT, null=True, related_name="proposal")

    objects = ProposalQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["index", "key"], condition=Q(corrects=None), name="one_proposal_per_cause"),
            models.UniqueConstraint(
                fields=["corrects"], condition=~Q(state=State.WITHDRAWN), name="one_correction_per_proposal"
            ),
            models.CheckConstraint(
                condition=Q(release_at=None) | Q(state=State.APPROVED), name="only_approved_is_scheduled"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.rules.name}: {self.title}"

    def get_absolute_url(self) -> str:
        return reverse("committee:detail", args=[self.pk])

    @property
    def rules(self) -> Index:
        return INDICES[self.index]

    @property
    def bare_title(self) -> Message:
        """As the rules worded it, with codes alone."""
        return from_json(self.stored_title, Message)

    @property
    def title(self) -> Message:
        """With each stock's name in the active language."""
        return with_names(self.bare_title, self.stored_names)

    @property
    def timing(self) -> Timing:
        return from_json(self.stored_timing, Timing)

    @property
    def event_key(self) -> str:
        return self.later_key or self.key

    @property
    def due_on(self) -> date:
        """The first day on which the index is wrong without it. A correction's own changes may come later."""
        return self.timing.due_on or self.effective_date

    @property
    def is_overdue(self) -> bool:
        return self.has_deadline and self.due_on <= clock.today()

    @property
    def is_required(self) -> bool:
        """Whether the guidebook calls for it, so that no one person may withdraw it."""
        return not self.is_optional and self.kind != Kind.STATEMENT

    @property
    def choices(self) -> tuple[Choice, ...]:
        return from_json(self.stored_choices, tuple[Choice, ...])

    @property
    def obstacle(self) -> Message | None:
        return from_json(self.stored_obstacle, Message) if self.stored_obstacle else None

    @property
    def covering_texts(self) -> dict[str, str]:
        """The notice's covering paragraph, by language."""
        latest = self.covering_paragraphs.last()
        return dict(latest.texts) if latest else {}

    @property
    def lineage(self) -> list["Proposal"]:
        """The proposals that this one corrects, oldest first, and itself."""
        return [*self.corrects.lineage, self] if self.corrects else [self]

    @property
    def original(self) -> "Proposal":
        return self.lineage[0]

    @property
    def matter(self) -> int:
        """Shared by a proposal and all its corrections."""
        return self.original.pk

    @property
    def current_revision(self) -> "Revision":
        if self.revision is None:
            raise Refusal("This proposal has not been calculated yet.")
        return self.revision

    @property
    def revision_number(self) -> int:
        return self.revision.number if self.revision else 0

    @property
    def is_open(self) -> bool:
        return self.state in OPEN

    @property
    def has_deadline(self) -> bool:
        return self.is_open and self.state != State.WATCHING and self.kind != Kind.STATEMENT

    @property
    def can_be_reopened(self) -> bool:
        return self.corrects_id is None and self.kind != Kind.STATEMENT

    @property
    def can_be_corrected(self) -> bool:
        return self.state in STANDING and self.kind != Kind.STATEMENT

    @property
    def is_embargoed(self) -> bool:
        return self.decision_id is None

    def describe(self, title: Message, timing: Timing) -> None:
        """Copy the title and the dates. A correction that has missed its day keeps the deadline that it missed."""
        if self.corrects_id and self.stored_timing and timing.due_on is None:
            timing = replace(timing, due_on=self.timing.due_on)
        self.stored_title, self.stored_timing = to_json(title), to_json(timing)
        self.stored_names = names_in(title)
        self.base_date, self.announce_by = timing.base_date, timing.announce_by
        if timing.due_on and timing.due_on <= timing.announce_by:
            self.announce_by = load_calendar().previous(timing.due_on)
        self.effective_date = self.settles_on = timing.effective_date


class ProposalFact(models.Model):
    """A fact behind a proposal. One fact can be behind a proposal in each index."""

    proposal = models.ForeignKey(Proposal, models.PROTECT, related_name="facts")
    ref = models.CharField(max_length=100, db_index=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["proposal", "ref"], name="each_fact_once")]

    def __str__(self) -> str:
        return self.ref
