"""What looks wrong in the data, and what waits for staff to confirm."""

from collections import Counter

from django.contrib import messages
from django.db.models import F
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from calculation.records import ActionKind
from reviews.core.access import DeskRequest, role_required
from reviews.core.pages import paginate, showing_refusal
from reviews.core.roles import INSIDERS, Role
from reviews.market.absences import standing_absences
from reviews.market.importing import entries
from reviews.market.importing.tables import ACTIONS, SUGGESTED_SPLITS
from reviews.market.models import DataWarning, SuggestedSplit
from reviews.market.suggestions import standing_suggestions
from reviews.market.suspicions import Doubt
from reviews.market.views.entries import announce


@role_required(*INSIDERS)
@require_safe
def standing(request: DeskRequest) -> HttpResponse:
    warnings = DataWarning.objects.known_at()
    if code := request.GET.get("code", "").strip().upper():
        warnings = warnings.filter(code=code)
    counts = Counter(warnings.values_list("doubt", flat=True))
    doubts = [(doubt, counts[doubt]) for doubt in Doubt if counts[doubt]]
    chosen = next((doubt for doubt, _count in doubts if doubt == request.GET.get("kind")), doubts and doubts[0][0])
    latest_first = warnings.filter(doubt=chosen or "").order_by(F("last").desc(nulls_first=True), "code", "id")
    context = {"doubts": doubts, "chosen": chosen, "code": code, "page": paginate(request, latest_first)}
    return render(request, "market/warnings.html", context)


@role_required(*INSIDERS)
@require_safe
def confirmations(request: DeskRequest) -> HttpResponse:
    context = {
        "absences": paginate(request, standing_absences(), 500),
        "suggestions": standing_suggestions(),
        "may_change": request.user.has_role(Role.STAFF),
    }
    return render(request, "market/confirmations.html", context)


@role_required(Role.STAFF)
@require_POST
def confirm_absences(request: DeskRequest) -> HttpResponse:
    if keys := request.POST.getlist("absence"):
        with showing_refusal(request):
            announce(request, entries.confirm_absences(request.user, set(keys)))
    else:
        messages.error(request, _("Tick at least one stock."))
    return redirect("market:confirmations")


@role_required(Role.STAFF)
@require_POST
def confirm_split(request: DeskRequest, pk: int) -> HttpResponse:
    split = get_object_or_404(SuggestedSplit, pk=pk).values | {"action": ActionKind.SPLIT}
    with showing_refusal(request):
        announce(request, entries.enter(request.user, ACTIONS, split))
    return redirect("market:confirmations")


@role_required(Role.STAFF)
@require_POST
def dismiss_split(request: DeskRequest, pk: int) -> HttpResponse:
    with showing_refusal(request):
        announce(request, entries.cancel(request.user, SUGGESTED_SPLITS, get_object_or_404(SuggestedSplit, pk=pk), ""))
    return redirect("market:confirmations")
