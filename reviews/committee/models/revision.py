import zlib
from functools import cached_property, lru_cache

import msgspec
from django.db import models

from calculation.messages import Message
from calculation.outcome import Outcome
from reviews.committee.inputs import Inputs
from reviews.core import clock
from reviews.core.encoding import from_json
from reviews.core.models import User


class Revision(models.Model):
    """One run of the rules, with all that it read. It never changes; checks, opinions and approval point at it."""

    proposal = models.ForeignKey("Proposal", models.PROTECT, related_name="revisions")
    number = models.PositiveIntegerField()
    created_at = models.DateTimeField(default=clock.now)
    prepared_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    stored_cause = models.JSONField()
    stored_inputs = models.JSONField()
    inputs_digest = models.CharField(max_length=64)
    packed_outcome = models.BinaryField()
    result_digest = models.CharField(max_length=64)

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["proposal", "number"], name="one_revision_per_number")]

    def __str__(self) -> str:
        return f"Revision {self.number} of proposal {self.proposal_id}"

    @staticmethod
    def pack(outcome: Outcome) -> bytes:
        # A ranking repeats its sentences 1,600 times, and shrinks to a twentieth.
        return zlib.compress(msgspec.json.encode(outcome), level=3)

    @staticmethod
    @lru_cache(maxsize=16)
    def unpack(packed: bytes) -> Outcome:
        return msgspec.json.decode(zlib.decompress(packed), type=Outcome)

    @cached_property
    def outcome(self) -> Outcome:
        return self.unpack(bytes(self.packed_outcome))

    @cached_property
    def inputs(self) -> Inputs:
        return from_json(self.stored_inputs, Inputs)

    @property
    def cause(self) -> Message:
        """Why there is a new revision."""
        return from_json(self.stored_cause, Message)
