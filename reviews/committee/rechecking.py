"""Holding published decisions against newer facts, and raising a correction where one no longer holds."""

from collections.abc import Container
from dataclasses import asdict

from calculation.corrections import differences
from calculation.facts import Facts
from calculation.index import Index
from calculation.messages import Refusal
from calculation.records import Action, Classification, Designation
from reviews.committee.gathering import gather_inputs
from reviews.committee.models import Proposal
from reviews.committee.models.proposal import OPEN, STANDING, Kind, State
from reviews.committee.opening import correction_draft, open_proposal
from reviews.committee.revising import attempt, take_result
from reviews.core import clock
from reviews.core.encoding import digest
from reviews.core.locks import exclusive


def recheck_published(index: Index, facts: Facts, unanswered: Container[str]) -> None:
    """Changes still to come are held against all the data; past ones, only against the facts behind them."""
    today = clock.today()
    standing = Proposal.objects.filter(index=index.slug, state__in=STANDING).exclude(kind=Kind.STATEMENT)
    for proposal in standing.exclude(corrections__state__in=OPEN).prefetch_related("facts"):
        behind = facts_digest(proposal, facts)
        facts_moved = behind != proposal.confirmed_facts
        if proposal.settles_on > today or facts_moved or proposal.key in unanswered:
            _recheck(proposal)
        if facts_moved:
            Proposal.objects.filter(pk=proposal.pk).update(confirmed_facts=behind)


def facts_digest(proposal: Proposal, facts: Facts) -> str:
    """A digest of the facts behind a proposal, without a classification's cells that no rule reads."""
    refs = {fact.ref for fact in proposal.facts.all()}
    tables = (facts.classifications, facts.designations, facts.actions)
    return digest({fact.ref: _ruled_on(fact) for rows in tables for fact in rows if fact.ref in refs})


def _ruled_on(fact: Action | Classification | Designation) -> dict[str, object]:
    unread = ("isin", "announced_on") if isinstance(fact, Classification) else ()
    return {name: cell for name, cell in asdict(fact).items() if name not in unread}


def _recheck(published: Proposal) -> None:
    correction = correction_draft(published)
    inputs = gather_inputs(correction)
    if digest(inputs) == published.confirmed_inputs:
        return
    result = attempt(correction, inputs)
    if isinstance(result, Refusal):
        correction.divergence = digest(result.message)
    elif result and inputs.published and (differing := differences(inputs.published, result.changes)):
        # Without the dates, which move daily for a mend going forward: what staff turned down stays so.
        correction.divergence = digest(sorted(repr(each[1:]) for each in differing))
    with exclusive():
        Proposal.objects.filter(pk=published.pk).update(confirmed_inputs=digest(inputs))
        earlier = published.corrections.filter(has_lapsed=False)
        is_answered = any(each.state != State.WITHDRAWN or each.divergence == correction.divergence for each in earlier)
        if correction.divergence and not is_answered:
            open_proposal(correction, None, [fact.ref for fact in published.facts.all()])
            take_result(correction, inputs, result)
