"""Telling staff, by mail and on their desk, of data that has not come in by itself."""

from django.dispatch import receiver
from django.urls import reverse

from calculation.messages import message
from reviews.announcements.mail.staff import tell
from reviews.arrivals.models import Arrival
from reviews.arrivals.signals import staff_needed
from reviews.committee.agenda import Chore
from reviews.committee.signals import chores_requested
from reviews.core import clock
from reviews.core.models import User
from reviews.core.roles import Role
from reviews.today.models import LatePricesAlarm
from reviews.today.prices import PriceState, prices_of


@receiver(staff_needed)
def alert_staff(**_: object) -> None:
    tell(User.with_role(Role.STAFF))


@receiver(chores_requested)
def name_missing_data(user: User, **_: object) -> list[Chore]:
    if not user.has_role(Role.STAFF):
        return []
    chores, today = [], clock.today()
    if LatePricesAlarm.objects.filter(day=today).exists() and prices_of(today).state == PriceState.LATE:
        chores.append(Chore(message("The prices of %(day)s are late.", day=today), reverse("today:today")))
    if count := Arrival.objects.needing_staff(today).count():
        what = message("Files that have arrived and need staff: %(count)s", count=count)
        chores.append(Chore(what, reverse("arrivals:list")))
    return chores
