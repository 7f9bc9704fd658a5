"""What members ask staff, and what staff answer."""

from typing import Self

from django.db import models

from reviews.committee.models.advice import AboutAChange
from reviews.committee.models.proposal import Proposal
from reviews.core import clock
from reviews.core.models import User


class QuestionQuerySet(models.QuerySet["Question"]):
    def unanswered(self) -> Self:
        return self.filter(answers=None)

    def with_answers(self) -> Self:
        return self.select_related("asked_by").prefetch_related("answers__answered_by")


class Question(AboutAChange):
    """It belongs to the proposal, and so outlives the revision on which it was asked."""

    proposal = models.ForeignKey(Proposal, models.PROTECT, related_name="questions")
    revision_number = models.PositiveIntegerField(help_text="0 if the proposal had not been calculated.")
    text = models.TextField()
    asked_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    asked_at = models.DateTimeField(default=clock.now)

    objects = QuestionQuerySet.as_manager()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Question of {self.asked_by}"

    def get_absolute_url(self) -> str:
        return f"{self.proposal.get_absolute_url()}#question-{self.pk}"


class Answer(models.Model):
    """It is never changed: staff correct or complete it with another."""

    question = models.ForeignKey(Question, models.PROTECT, related_name="answers")
    text = models.TextField()
    answered_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    answered_at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Answer of {self.answered_by}"
