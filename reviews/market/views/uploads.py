"""From choosing files to importing them."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST

from reviews.core.access import DeskRequest, role_required
from reviews.core.pages import showing_refusal
from reviews.core.roles import Role
from reviews.market import uploads
from reviews.market.forms.uploads import AnswersForm, UploadForm
from reviews.market.importing.previews import affected_work
from reviews.market.known import latest_import_id
from reviews.market.models import Upload
from reviews.market.views.imports import render_history


@role_required(Role.STAFF)
@require_POST
def receive(request: DeskRequest) -> HttpResponse:
    form = UploadForm(request.POST, request.FILES)
    if not form.is_valid():
        return render_history(request, form)
    return redirect(uploads.receive(request.user, form.cleaned_data["chosen"]))


@role_required(Role.STAFF)
@require_http_methods(["GET", "POST"])
def preview(request: DeskRequest, pk: int) -> HttpResponse:
    upload = get_object_or_404(Upload.objects.select_related("job"), pk=pk)
    if upload.result:
        return redirect(upload.result)
    shown = upload.preview
    form = AnswersForm(shown.questions if shown else (), request.POST if request.method == "POST" else None)
    if form.is_valid():
        with showing_refusal(request):
            uploads.answer(request.user, upload, form.answers)
        return redirect(upload)
    context = {
        "upload": upload,
        "preview": shown,
        "form": form,
        "is_overtaken": shown and shown.base != latest_import_id(),
        "affected": affected_work(shown.codes) if shown and shown.can_be_imported else [],
    }
    return render(request, "market/upload.html", context)


@role_required(Role.STAFF)
@require_POST
def refresh(request: DeskRequest, pk: int) -> HttpResponse:
    upload = get_object_or_404(Upload, pk=pk)
    with showing_refusal(request):
        uploads.answer(request.user, upload, {})
    return redirect(upload)


@role_required(Role.STAFF)
@require_POST
def confirm(request: DeskRequest, pk: int) -> HttpResponse:
    upload = get_object_or_404(Upload, pk=pk)
    with showing_refusal(request):
        uploads.confirm(request.user, upload, request.POST.get("fingerprint", ""))
    return redirect(upload)


@role_required(Role.STAFF)
@require_POST
def discard(request: DeskRequest, pk: int) -> HttpResponse:
    with showing_refusal(request):
        uploads.discard(request.user, get_object_or_404(Upload, pk=pk))
        messages.success(request, _("The files were discarded. Nothing was stored."))
    return redirect("market:imports")
