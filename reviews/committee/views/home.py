from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import resolve, reverse
from django.views.decorators.http import require_safe

from reviews.committee import agenda, walks
from reviews.committee.models import Proposal, Question
from reviews.committee.models.proposal import State
from reviews.committee.offers import first_steps, offers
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
        # The front page is in an app above this one, so it is found by its route.
        front_page: HttpResponse = resolve(reverse("announcements:front_page")).func(request)
        return front_page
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
        "groups": walks.grouped(waiting),
        "questioned": set(Question.objects.unanswered().values_list("proposal", flat=True)),
        "chores": agenda.chores_for(user),
        "elsewhere": elsewhere.exclude(state=State.WATCHING),
        "watching": elsewhere.filter(state=State.WATCHING),
        "published": published[:NOTICES_SHOWN],
        "listed": listed,
        "deadlines": deadlines[:DEADLINES_SHOWN],
        **_getting_started(),
    }
    return render(request, "committee/home.html", context)


def _getting_started() -> dict[str, object]:
    """The first steps show until the site has calculated a review or published a change."""
    if Proposal.objects.filter(
        Q(kind=Proposal.Kind.REVIEW, revision__isnull=False) | Q(decision__isnull=False)
    ).exists():
        return {"can_start": True}
    on_offer = offers()
    return {
        "can_start": any(offer.has_constituents for offer in on_offer),
        "has_data": bool(latest_import_id()),
        "offers": on_offer,
        "has_review_on_offer": any(offer.reviews for offer in on_offer),
        "first_steps": first_steps(on_offer),
    }
