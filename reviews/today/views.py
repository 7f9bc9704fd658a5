from django.http import HttpResponse
from django.views.decorators.http import require_safe

from reviews.arrivals.models import Arrival
from reviews.committee.models import Proposal
from reviews.core import clock, health
from reviews.core.access import DeskRequest, role_required
from reviews.core.models import Heartbeat
from reviews.core.pages import render_page
from reviews.core.roles import Role
from reviews.market.known import load_calendar
from reviews.market.models import Import
from reviews.today.closes import index_days
from reviews.today.deliveries import deliveries_since
from reviews.today.prices import prices_of

_IMPORTS_SHOWN = 6


@role_required(Role.STAFF, Role.APPROVER)
@require_safe
def today(request: DeskRequest) -> HttpResponse:
    """On a day when the exchange is closed, the page is about the last business day."""
    now, calendar = clock.now(), load_calendar()
    day = calendar.on_or_before(now.date())
    opens_on = calendar.next(day)
    indices = index_days(day)
    imports = Import.objects.filter(created_at__date__gte=day).select_related("created_by", "reverted_by", "upload")
    arrivals = Arrival.objects.for_listing()
    unpublished = Proposal.objects.restrict(request.user).with_deadline()
    context = {
        "now": now,
        "day": day,
        "is_business_day": day == now.date(),
        "opens_on": opens_on,
        "is_working": all(map(health.is_running, Heartbeat.Kind)) and not health.is_queue_stalled(),
        "prices": prices_of(day),
        "imports": imports.order_by("-id")[:_IMPORTS_SHOWN],
        "import_count": imports.count(),
        "queued_count": arrivals.queued().count(),
        "needing_staff": arrivals.needing_staff(now.date()),
        "indices": indices,
        "started_count": sum(row.has_started for row in indices),
        "closed_count": sum(row.is_closed for row in indices),
        "held_count": sum(bool(row.holds) for row in indices),
        "change_count": sum(len(row.changes) for row in indices),
        "unpublished": [proposal for proposal in unpublished if proposal.due_on <= opens_on],
        "delivered": deliveries_since(day, request.user),
    }
    return render_page(request, "today/today.html", context, partial="refreshed")
