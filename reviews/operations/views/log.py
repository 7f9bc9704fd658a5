from django.http import HttpResponse
from django.urls import reverse
from django.views.decorators.http import require_safe

from calculation.messages import message
from reviews.core import audit, clock
from reviews.core.access import DeskRequest, role_required
from reviews.core.pages import go_to, render_page
from reviews.core.roles import Role
from reviews.exports.downloads import download_sheet
from reviews.operations.log.readings import note_readings
from reviews.operations.log.search import LogSearch
from reviews.operations.log.sheets import log_sheet
from reviews.operations.log.subjects import subject_titles


@role_required(Role.AUDITOR)
@require_safe
def search(request: DeskRequest) -> HttpResponse:
    found = LogSearch(request.GET)
    page = found.page(request.GET.get("page"))
    note_readings(request.user, page)
    titles = subject_titles({entry.subject for entry in page})
    context = {"search": found, "page": page, "rows": [(entry, titles.get(entry.subject)) for entry in page]}
    return render_page(request, "operations/log.html", context, partial="results")


@role_required(Role.AUDITOR)
@require_safe
def export(request: DeskRequest, extension: str) -> HttpResponse:
    found = LogSearch(request.GET)
    if not found.is_valid():
        return go_to(request, f"{reverse('operations:audit')}?{request.GET.urlencode()}")
    entries = list(found.oldest_first())
    response = download_sheet(log_sheet(entries), f"audit-log-{clock.today()}", extension)
    note_readings(request.user, entries)
    filters = {name: value for name, value in found.form.cleaned_data.items() if value}
    summary = message("Exported the log. Entries: %(count)s.", count=len(entries))
    audit.record(request.user, "log.exported", request.user, summary, filters=filters)
    return response
