"""A proposal's effect on the weights and the divisor, at the latest published close before it."""

from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render

from calculation.holdings import Change
from calculation.levels.pro_forma import Shift, pro_forma
from calculation.levels.sheet import percentage, shown
from calculation.situation import Situation
from reviews.committee.lookup import read_proposal
from reviews.committee.models import Proposal, Revision
from reviews.core.access import DeskRequest, role_required
from reviews.core.pages import paginate
from reviews.core.roles import INSIDERS
from reviews.indices.models import Decision
from reviews.indices.situations import current_pin, situation_at
from reviews.levels import published


@role_required(*INSIDERS)
def tab(request: DeskRequest, pk: int) -> HttpResponse:
    proposal = read_proposal(request.user, pk)
    context: dict[str, Any] = {"proposal": proposal}
    if (revision := proposal.revision) and (changes := revision.outcome.changes):
        context |= _figures(request, proposal, _without(proposal, revision), changes)
    return render(request, "levels/pro_forma.html", context)


def _without(proposal: Proposal, revision: Revision) -> Situation:
    """The index on today's data, with what this revision took as given and without its own changes."""
    pin, matter, own = current_pin(proposal.rules), proposal.matter, proposal.decision_id
    decided = dict(Decision.objects.filter(pk__in=pin.decision_ids).values_list("pk", "matter"))
    kept = tuple(pk for pk in pin.decision_ids if not (own and decided[pk] == matter and pk >= own))
    pending = (each for each in revision.inputs.pending if each.matter == matter or each.matter not in decided.values())
    return situation_at(proposal.rules, replace(pin, decision_ids=kept), tuple(pending))


def _figures(
    request: DeskRequest, proposal: Proposal, situation: Situation, changes: tuple[Change, ...]
) -> dict[str, Any]:
    eve = situation.calendar.previous(min(change.date for change in changes))
    close = published.closes(proposal.rules, last=eve).last()
    priced_on = close.date if close else min(eve, situation.facts.prices.last_day or eve)
    result = pro_forma(proposal.rules, situation, changes, priced_on, close.divisor if close else None)
    kinds = {change.code: change.kind for change in changes}
    shifts = sorted(result.shifts, key=lambda each: (each.code not in kinds, -abs(each.weight_change or 0)))
    page = paginate(request, shifts, per_page=250)
    return {
        "result": result,
        "priced_on": priced_on,
        "turnover": _percent(result.turnover),
        "old_sum": result.old_sum and shown(result.old_sum),
        "new_sum": result.new_sum and shown(result.new_sum),
        "page": page,
        "rows": [_row(shift) | {"kind": kinds.get(shift.code)} for shift in page],
    }


def _row(shift: Shift) -> dict[str, Any]:
    before, after = shift.before, shift.after
    return {
        "code": shift.code,
        "old_quantity": before and before.quantity and shown(before.quantity),
        "new_quantity": after and after.quantity and shown(after.quantity),
        "old_weight": before and _percent(before.weight),
        "new_weight": after and _percent(after.weight),
        "change": _percent(shift.weight_change),
    }


def _percent(share: Fraction | None) -> Decimal | None:
    return None if share is None else percentage(share)
