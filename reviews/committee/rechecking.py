"""Holding published decisions against newer facts, and raising a correction where one no longer holds."""

from collections.abc import Container
from dataclasses import asdict, replace

from django.db.models import Q

from calculation.corrections import last_word
from calculation.facts import Facts
from calculation.index import Index
from calculation.proposing import before_effect
from calculation.records import Action, Classification, Designation
from reviews.committee.comparing import divergence_of
from reviews.committee.computing import attempt, situation_of
from reviews.committee.gathering import gather_inputs
from reviews.committee.inputs import Inputs
from reviews.committee.models import Proposal
from reviews.committee.models.proposal import STANDING, Kind, State
from reviews.committee.opening import correction_draft, link_facts, open_proposal
from reviews.committee.outstanding import published_keys
from reviews.committee.revising import lapse, take_result
from reviews.core import clock
from reviews.core.encoding import digest
from reviews.core.locks import exclusive


def recheck_published(index: Index, facts: Facts, unanswered: Container[str]) -> None:
    """Changes still to come are held against all the data; past ones, only against the facts behind them."""
    today = clock.today()
    standing = Proposal.objects.filter(index=index.slug, state__in=STANDING).exclude(kind=Kind.STATEMENT)
    disputed = standing.filter(kind=Kind.EVENT, corrections__has_lapsed=False, corrections__is_optional=False)
    disputed_ids = set(disputed.values_list("pk", flat=True))
    for proposal in standing.order_by("decision").prefetch_related("facts"):
        facts_moved = facts_digest(proposal, facts) != proposal.confirmed_facts
        if (
            proposal.settles_on > today
            or facts_moved
            or proposal.event_key in unanswered
            or proposal.pk in disputed_ids
        ):
            _recheck(proposal, facts)


def facts_digest(proposal: Proposal, facts: Facts) -> str:
    """A digest of the facts behind a proposal, without a classification's cells that no rule reads."""
    refs = {fact.ref for fact in proposal.facts.all()}
    tables = (facts.classifications, facts.designations, facts.actions)
    return digest({fact.ref: _ruled_on(fact) for rows in tables for fact in rows if fact.ref in refs})


def _ruled_on(fact: Action | Classification | Designation) -> dict[str, object]:
    unread = ("isin", "announced_on") if isinstance(fact, Classification) else ()
    return {name: cell for name, cell in asdict(fact).items() if name not in unread}


def _recheck(published: Proposal, facts: Facts) -> None:
    """Compare one notice with what the rules now give.

    1. Stop if nothing that the rules read has changed since the last comparison.
    2. Follow its fact, if that was cancelled and entered again.
    3. Leave the rest to its correction, if one is open: that is compared each time that it is calculated.
    4. Look again at the corrections that staff withdrew. One whose cause has gone lapses, and one whose cause is
       the same is not raised again.
    5. Otherwise open a correction if the notice no longer holds.
    """
    inputs = gather_inputs(correction_draft(published))
    if digest(inputs) == published.confirmed_inputs:
        return
    if published.kind == Kind.EVENT:
        _follow_replaced_fact(published, inputs)
    if published.corrections.unfinished().exists():
        return
    correction = correction_draft(published)
    inputs = gather_inputs(correction)
    if not _was_turned_down(published):
        correction.divergence = divergence_of(correction, inputs)
    result = attempt(correction, inputs) if correction.divergence else None
    with exclusive():
        published.refresh_from_db()
        confirmed = {"confirmed_inputs": digest(inputs), "confirmed_facts": facts_digest(published, facts)}
        Proposal.objects.filter(pk=published.pk).update(**confirmed)
        if correction.divergence and not published.corrections.exclude(state=State.WITHDRAWN).exists():
            open_proposal(correction, None, [fact.ref for fact in published.facts.all()])
            take_result(correction, inputs, result)


def _follow_replaced_fact(published: Proposal, inputs: Inputs) -> None:
    """Make the event that has taken its place the notice's own, so that the same change is not proposed twice."""
    if inputs.published is None:
        return
    index, announced = published.rules, last_word(inputs.published.changes)
    situation = before_effect(situation_of(published, replace(inputs, pending=())), inputs.published)
    event = index.events.follow(situation, published.event_key, announced)
    if event is None or event.key in published_keys(index) - {published.key, published.later_key}:
        return
    with exclusive():
        published.later_key = "" if event.key == published.key else event.key
        unfinished = Proposal.objects.filter(index=index.slug).unfinished()
        same_matter = Proposal.objects.filter(Q(pk=published.pk) | Q(corrects=published, decision=None))
        same_matter.update(later_key=published.later_key)
        for proposal in same_matter:
            link_facts(proposal, event.refs)
        for twin in unfinished.filter(key=event.key, corrects=None):
            lapse(twin)


def _was_turned_down(published: Proposal) -> bool:
    """Whether staff withdrew a correction for the very cause that there is now. One with no cause left lapses."""
    turned_down = False
    for withdrawn in published.corrections.filter(state=State.WITHDRAWN, has_lapsed=False, is_optional=False):
        if divergence := divergence_of(withdrawn, gather_inputs(withdrawn)):
            turned_down |= divergence == withdrawn.divergence
        else:
            with exclusive():
                lapse(withdrawn)
    return turned_down
