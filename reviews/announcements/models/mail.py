"""Who gets mail, and the mail that waits to be sent."""

import secrets
import uuid

from django.db import models
from django.db.models import Q

from reviews.committee.models import Proposal
from reviews.core import clock
from reviews.core.models import User


def new_token() -> str:
    return secrets.token_urlsafe(24)


class Subscription(models.Model):
    """A request for mail about some indices. It counts once the address's owner has confirmed it."""

    email = models.EmailField(db_index=True)
    language = models.CharField(max_length=8)
    indices = models.JSONField()
    wants_packages = models.BooleanField(default=False)
    token = models.CharField(max_length=40, unique=True, default=new_token)
    requested_at = models.DateTimeField(default=clock.now)
    confirmed_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["email"], condition=~Q(confirmed_at=None), name="one_subscription_each")
        ]

    def __str__(self) -> str:
        return self.email


class AwaitedPerson(models.Model):
    """Someone who has been told that a proposal waits for them, for as long as it does."""

    proposal = models.ForeignKey(Proposal, models.CASCADE, related_name="+")
    user = models.ForeignKey(User, models.CASCADE, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["proposal", "user"], name="awaited_once")]

    def __str__(self) -> str:
        return f"{self.user} for proposal {self.proposal_id}"


class DeadlineReminder(models.Model):
    """A day on which staff and approvers were reminded of a deadline."""

    day = models.DateField(unique=True)

    def __str__(self) -> str:
        return f"Reminder of {self.day}"


class OutgoingMail(models.Model):
    """One mail to one address. It commits with its cause, and is due until it is sent or given up."""

    message_id = models.UUIDField(default=uuid.uuid4, unique=True)
    recipient = models.EmailField()
    subject = models.TextField()
    body = models.TextField()
    subscription = models.ForeignKey(Subscription, models.CASCADE, null=True, related_name="mails")
    created_at = models.DateTimeField(default=clock.now)
    due_at = models.DateTimeField(null=True, default=clock.now, db_index=True)
    attempts = models.PositiveIntegerField(default=0)
    last_error = models.TextField(blank=True)
    sent_at = models.DateTimeField(null=True)
    is_site_at_fault = models.BooleanField(default=False)
    # The server was once handed the whole of it, and did not answer.
    may_have_arrived = models.BooleanField(default=False)

    def __str__(self) -> str:
        return f"Mail to {self.recipient}"
