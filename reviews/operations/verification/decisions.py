"""A published decision is the revision that was approved, and that revision follows from its inputs."""

import json
import zlib
from collections.abc import Iterator
from functools import partial

from django.db.models import QuerySet

from calculation.messages import Message, message
from calculation.outcome import Caution, Outcome
from calculation.rulings import Ruling
from reviews.announcements.models import Publication
from reviews.committee.computing import replay, result_digest
from reviews.committee.gathering import ruling_of
from reviews.committee.inputs import code_version
from reviews.committee.models import Proposal, Revision
from reviews.committee.models.proposal import STANDING, State
from reviews.core.encoding import digest
from reviews.indices.decisions import load_rulings
from reviews.indices.models import Decision
from reviews.operations.verification.guarding import about
from reviews.operations.verification.log import is_logged, vanished
from reviews.operations.verification.replays import effect_of, replay_faults, spin_off_in_table
from reviews.operations.verification.sign_off import advice_faults, approval_faults, meeting_faults, question_faults

_PUBLISHED = "proposal.published"


def decision_faults() -> Iterator[Message]:
    published = Proposal.objects.exclude(decision=None)
    yield from about(message("Decisions"), _unmatched(published))
    # In this order, neighbours read the same facts.
    for proposal in published.order_by("decision").iterator():
        subject = message("Proposal %(number)s (%(index)s)", number=proposal.pk, index=proposal.index)
        checks = (
            _revision_faults,
            approval_faults,
            advice_faults,
            question_faults,
            meeting_faults,
            _ruling_faults,
            _replay_faults,
        )
        yield from about(subject, *(check(proposal) for check in checks))


def _unmatched(published: QuerySet[Proposal]) -> Iterator[Message]:
    for decision in Decision.objects.filter(proposal=None):
        yield message("Decision %(number)s on %(index)s has no proposal.", number=decision.pk, index=decision.index)
    for entry in vanished(_PUBLISHED, published):
        yield message(
            "Log entry %(number)s published %(subject)s, which has no decision.", number=entry.pk, subject=entry.subject
        )


def _revision_faults(proposal: Proposal) -> Iterator[Message]:
    revision = proposal.current_revision
    inputs, result = digest(revision.stored_inputs), _stored_result_digest(revision)
    if inputs != revision.inputs_digest or not is_logged(
        proposal, "proposal.revised", revision=revision.number, inputs=inputs
    ):
        yield message("The inputs of revision %(number)s are not those in the log.", number=revision.number)
    if result != revision.result_digest or not is_logged(proposal, _PUBLISHED, revision=revision.number, result=result):
        yield message("The log does not show revision %(number)s published with this result.", number=revision.number)


def _stored_result_digest(revision: Revision) -> str:
    """Of the JSON as it was written. Decoding would fill in any field that a later version has added."""
    stored = json.loads(zlib.decompress(revision.packed_outcome))
    cautions = tuple(Caution(each["key"], each["message"], each["codes"]) for each in stored["cautions"])
    as_written = {name: stored[name] for name in ("title", "timing", "changes", "tables", "ranking")}
    return result_digest(Outcome(**as_written, cautions=cautions))


def _ruling_faults(proposal: Proposal) -> Iterator[Message]:
    recorded = load_rulings(proposal.rules, [proposal.decision_id or 0])
    if entry := spin_off_in_table(proposal.current_revision.outcome):
        # The upgrade recorded its entry, and the exit after it.
        changes = [change for ruling in recorded for change in ruling.changes]
        agrees = [change.code for change in changes] == [entry.code] * 2 and effect_of(changes[0]) == entry
    else:
        agrees = list(map(_terms, recorded)) == [_terms(ruling_of(proposal))]
    if not agrees:
        yield message("The recorded decision differs from the approved revision.")
    if proposal.state not in {*STANDING, State.SUPERSEDED}:
        yield message("It has a decision, but is not marked as published.")
    if not Publication.objects.filter(proposal=proposal).exists():
        yield message("It has no notice.")


def _terms(ruling: Ruling) -> object:
    return ruling.matter, ruling.voids_from, [(effect_of(change), change.reason) for change in ruling.changes]


def _replay_faults(proposal: Proposal) -> Iterator[Message]:
    revision = proposal.current_revision
    faults = list(replay_faults(revision.outcome, partial(replay, revision)))
    yield from faults
    if faults and revision.inputs.code_version != code_version():
        yield message("Another version of the rules calculated it, which may be why the replay differs.")
