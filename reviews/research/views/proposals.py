"""A proposal's charts, implied trade, revisions side by side, and meeting pack."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from reviews.committee.lookup import read_proposal
from reviews.core.access import DeskRequest, role_required
from reviews.core.pages import paginate, showing_refusal
from reviews.core.roles import INSIDERS
from reviews.exports.downloads import download, download_sheet
from reviews.exports.sheets import sheet_of
from reviews.market.names import stock_names
from reviews.research.charts import plots
from reviews.research.comparison import Comparison, Side
from reviews.research.forms import RevisionPair, TradeForm, revision_label
from reviews.research.runs import current_outcome
from reviews.research.trade import implied_trade


@role_required(*INSIDERS)
@require_safe
def charts(request: DeskRequest, pk: int) -> HttpResponse:
    proposal = read_proposal(request.user, pk)
    outcome = current_outcome(proposal)
    by_sector, zoom = reverse("research:sectors", args=[pk]), request.GET.get("zoom", "")
    found = plots(outcome, stock_names(), by_sector, zoom) if outcome else []
    return render(request, "research/charts.html", {"proposal": proposal, "plots": found})


@role_required(*INSIDERS)
@require_safe
def trade(request: DeskRequest, pk: int) -> HttpResponse:
    proposal, form = read_proposal(request.user, pk), TradeForm(request.GET)
    context: dict[str, Any] = {"proposal": proposal, "form": form}
    if form.is_valid():
        with showing_refusal(request, form):
            found = implied_trade(proposal, form.billions)
            if extension := request.GET.get("format"):
                sheet = sheet_of(found.table(found.orders), stock_names())
                return download_sheet(sheet, f"{proposal.index}-{proposal.effective_date}-trade", extension)
            page = paginate(request, found.orders)
            context |= {"trade": found, "page": page, "table": found.table(list(page))}
    return render(request, "research/trade.html", context)


@role_required(*INSIDERS)
@require_safe
def compare(request: DeskRequest, pk: int) -> HttpResponse:
    proposal = read_proposal(request.user, pk)
    revisions = {each.number: each for each in proposal.revisions.defer("packed_outcome").select_related("prepared_by")}
    context: dict[str, Any] = {"proposal": proposal}
    if len(revisions) > 1:
        form = context["form"] = RevisionPair(list(revisions.values()), request.GET)
        if form.is_valid():
            pair = [revisions[number] for number in form.cleaned_data.values()]
            first, last = sorted(form.cleaned_data.values())
            context["comparison"] = Comparison(*(Side(revision_label(each), each.outcome) for each in pair))
            context["between"] = [each for number, each in revisions.items() if first < number <= last]
    return render(request, "research/compare.html", context)


@role_required(*INSIDERS)
@require_safe
def pack(request: DeskRequest, pk: int) -> HttpResponse:
    from reviews.research.pack import meeting_pack  # ReportLab is slow to load, and few requests need it

    proposal = read_proposal(request.user, pk)
    if (outcome := current_outcome(proposal)) is None:
        messages.error(request, _("There is no meeting pack until the proposal has been calculated."))
        return redirect(proposal)
    name = f"{proposal.index}-{proposal.effective_date}-pack-r{proposal.revision_number}.pdf"
    return download(meeting_pack(proposal, outcome, request.user), name)
