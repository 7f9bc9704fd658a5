"""Deciding what a proposal is calculated from, given the other proposals on its index."""

from dataclasses import replace
from datetime import date

from calculation.corrections import Published
from calculation.index import Index
from calculation.rulings import Ruling, standing_changes
from reviews.committee.inputs import Inputs
from reviews.committee.models import Proposal
from reviews.committee.models.proposal import UNDER_WAY, Kind
from reviews.core import clock
from reviews.indices.decisions import load_rulings
from reviews.indices.models import Decision
from reviews.indices.situations import current_pin
from reviews.market.known import load_calendar


def precedence(proposal: Proposal) -> tuple[date, bool, float]:
    """Of two open proposals, the one that sorts first has first pick of the stocks."""
    return proposal.effective_date, proposal.kind != Kind.REVIEW, proposal.pk or float("inf")


def ruling_of(proposal: Proposal) -> Ruling:
    revision = proposal.current_revision
    published = revision.inputs.published
    return Ruling(proposal.matter, revision.outcome.changes, published.open_from if published else None)


def pending_rulings(index: Index, before: Proposal | None = None) -> tuple[Ruling, ...]:
    """The changes of the unpublished proposals; with `before`, of those that take precedence over it."""
    others = Proposal.objects.filter(index=index.slug, state__in=UNDER_WAY).exclude(kind=Kind.STATEMENT)
    ahead = [each for each in others if before is None or (each != before and precedence(each) < precedence(before))]
    return tuple(ruling_of(each) for each in sorted(ahead, key=precedence))


def gather_inputs(proposal: Proposal) -> Inputs:
    """The inputs as they stand now."""
    index = proposal.rules
    pin = current_pin(index)
    if proposal.corrects is None:
        return Inputs(pin, pending_rulings(index, before=proposal), proposal.choices)

    decisions = dict(Decision.objects.filter(pk__in=pin.decision_ids).values_list("id", "matter"))
    own = [pk for pk in pin.decision_ids if decisions[pk] == proposal.matter]
    others = replace(pin, decision_ids=tuple(pk for pk in pin.decision_ids if pk not in own))
    # A notice stays right if it gave way to another proposal, even one that was later withdrawn.
    decided = set(decisions.values())
    gave_way_to = tuple(
        each for each in proposal.corrects.current_revision.inputs.pending if each.matter not in decided
    )
    standing = tuple(standing_changes(load_rulings(index, own)))
    published = Published(standing, load_calendar().next(clock.today()), proposal.corrects.choices)
    return Inputs(others, gave_way_to, proposal.choices, published)
