"""The history of imports, and undoing one."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from calculation.messages import Refusal
from reviews.core.access import DeskRequest, role_required
from reviews.core.pages import paginate, showing_refusal
from reviews.core.roles import INSIDERS, Role
from reviews.market.absences import standing_absences
from reviews.market.forms.entries import ReasonForm
from reviews.market.forms.uploads import UploadForm
from reviews.market.importing import reverting
from reviews.market.importing.previews import affected_work, forecast_closes
from reviews.market.importing.reporting import describe
from reviews.market.inventory import inventory
from reviews.market.models import DataWarning, Import, Upload
from reviews.market.suggestions import standing_suggestions


@role_required(*INSIDERS)
@require_safe
def history(request: DeskRequest) -> HttpResponse:
    return render_history(request, UploadForm())


def render_history(request: DeskRequest, form: UploadForm) -> HttpResponse:
    imports = Import.objects.select_related("created_by", "reverted_by", "upload").order_by("-id")
    waiting = Upload.objects.filter(result=None).defer("stored_preview").select_related("created_by", "job")
    context = {
        "form": form,
        "may_change": request.user.has_role(Role.STAFF),
        "page": paginate(request, imports, 25),
        "waiting": waiting.order_by("id"),
        "stored": inventory(),
        "warning_count": DataWarning.objects.known_at().count(),
        **_to_confirm(),
    }
    return render(request, "market/imports.html", context)


@role_required(*INSIDERS)
@require_safe
def detail(request: DeskRequest, pk: int) -> HttpResponse:
    delivery = get_object_or_404(Import.objects.select_related("created_by", "reverted_by"), pk=pk)
    context = {"delivery": delivery, "may_change": request.user.has_role(Role.STAFF), **_to_confirm()}
    return render(request, "market/import.html", context)


@role_required(Role.STAFF)
@require_http_methods(["GET", "POST"])
def revert(request: DeskRequest, pk: int) -> HttpResponse:
    delivery = get_object_or_404(Import, pk=pk)
    form = ReasonForm(request.POST or None)
    if form.is_valid():
        with showing_refusal(request, form):
            undoing = reverting.revert(request.user, delivery, form.cleaned_data["reason"])
            messages.success(request, _("Import %(number)s is reverted.") % {"number": pk})
            return redirect(undoing)
    try:
        draft = reverting.draw_up_revert(delivery)
    except Refusal as refusal:
        return render(request, "market/revert.html", {"delivery": delivery, "refusal": refusal.message})
    context = {
        "delivery": delivery,
        "form": form,
        "report": describe(draft),
        "affected": affected_work(draft.codes),
        "forecasts": forecast_closes(draft),
    }
    return render(request, "market/revert.html", context)


def _to_confirm() -> dict[str, int]:
    return {"absence_count": len(standing_absences()), "suggestion_count": len(standing_suggestions())}
