from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from reviews.committee import agenda
from reviews.committee.models import Proposal
from reviews.committee.models.proposal import State
from reviews.core import clock
from reviews.core.access import public
from reviews.core.models import User
from reviews.market.known import latest_import_id

DEADLINES_SHOWN = 10
NOTICES_SHOWN = 6


@public
@require_safe
def home(request: HttpRequest) -> HttpResponse:
    user = request.user
    if not (isinstance(user, User) and user.is_insider):
        return redirect("announcements:archive")
    proposals = Proposal.objects.restrict(user)
    waiting = list(agenda.waiting_for(user))
    unfinished = proposals.unfinished().order_by("announce_by", "id")
    elsewhere = unfinished.exclude(pk__in=[proposal.pk for proposal in waiting])
    published = proposals.exclude(decision=None).select_related("decision").order_by("-decision")
    listed = list(unfinished)
    deadlines = [deadline for deadline in agenda.next_deadlines() if deadline.proposal not in listed]
    context = {
        "today": clock.today(),
        "waiting": waiting,
        "chores": agenda.chores_for(user),
        "elsewhere": elsewhere.exclude(state=State.WATCHING),
        "watching": elsewhere.filter(state=State.WATCHING),
        "published": published[:NOTICES_SHOWN],
        "listed": listed,
        "deadlines": deadlines[:DEADLINES_SHOWN],
        "has_data": bool(latest_import_id()),
    }
    return render(request, "committee/home.html", context)
