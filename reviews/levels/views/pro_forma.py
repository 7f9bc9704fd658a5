"""A proposal's pro-forma tab."""

from decimal import Decimal
from fractions import Fraction
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render

from calculation.levels.pro_forma import Shift
from calculation.levels.sheet import percentage, shown
from reviews.committee.lookup import read_proposal
from reviews.core.access import DeskRequest, role_required
from reviews.core.pages import paginate
from reviews.core.roles import INSIDERS
from reviews.levels.effects import Effect, effect_of


@role_required(*INSIDERS)
def tab(request: DeskRequest, pk: int) -> HttpResponse:
    proposal = read_proposal(request.user, pk)
    context: dict[str, Any] = {"proposal": proposal}
    if effect := effect_of(proposal):
        context |= _figures(request, effect)
    return render(request, "levels/pro_forma.html", context)


def _figures(request: DeskRequest, effect: Effect) -> dict[str, Any]:
    result, kinds = effect.result, {change.code: change.kind for change in effect.changes}
    shifts = sorted(result.shifts, key=lambda each: (each.code not in kinds, -abs(each.weight_change or 0)))
    page = paginate(request, shifts, per_page=250)
    return {
        "result": result,
        "priced_on": effect.priced_on,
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
