"""A proposal's effect on the weights and the divisor, at the latest published close before it."""

from dataclasses import dataclass, replace
from datetime import date

from calculation.holdings import Change
from calculation.levels.pro_forma import ProForma, pro_forma
from calculation.situation import Situation
from reviews.committee.models import Proposal, Revision
from reviews.indices.models import Decision
from reviews.indices.situations import current_pin, situation_at
from reviews.levels import published


@dataclass(frozen=True)
class Effect:
    """`situation` is the index without `changes`."""

    changes: tuple[Change, ...]
    situation: Situation
    priced_on: date
    result: ProForma


def effect_of(proposal: Proposal) -> Effect | None:
    if proposal.revision is None or not (changes := proposal.revision.outcome.changes):
        return None
    situation = _without(proposal, proposal.revision)
    eve = situation.calendar.previous(min(change.date for change in changes))
    close = published.closes(proposal.rules, last=eve).last()
    priced_on = close.date if close else min(eve, situation.facts.prices.last_day or eve)
    result = pro_forma(proposal.rules, situation, changes, priced_on, close.divisor if close else None)
    return Effect(changes, situation, priced_on, result)


def _without(proposal: Proposal, revision: Revision) -> Situation:
    """The index on today's data, with what this revision took as given and without its own changes."""
    pin, matter, own = current_pin(proposal.rules), proposal.matter, proposal.decision_id
    decided = dict(Decision.objects.filter(pk__in=pin.decision_ids).values_list("pk", "matter"))
    kept = tuple(pk for pk in pin.decision_ids if not (own and decided[pk] == matter and pk >= own))
    pending = (each for each in revision.inputs.pending if each.matter == matter or each.matter not in decided.values())
    return situation_at(proposal.rules, replace(pin, decision_ids=kept), tuple(pending))
