"""Whether a day's prices have come, and the mail that says when they are late."""

from dataclasses import dataclass
from datetime import date, datetime
from enum import StrEnum

from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.translation import gettext as _

from calculation.levels.gate.parameters import PRICES_DUE
from calculation.messages import message
from reviews.announcements.addresses import absolute
from reviews.announcements.mail.staff import write_to
from reviews.core import audit, clock
from reviews.core.locks import exclusive
from reviews.core.models import User
from reviews.core.roles import Role
from reviews.indices.hours import office_time
from reviews.indices.models import IndexOpening
from reviews.levels.models import DailyClose
from reviews.market.known import load_calendar, load_facts
from reviews.market.models import EarlyPrices
from reviews.today.models import LatePricesAlarm


class PriceState(StrEnum):
    NOT_NEEDED = "not_needed"
    AWAITED = "awaited"
    LATE = "late"
    ARRIVED = "arrived"


@dataclass(frozen=True)
class DayPrices:
    """`count` stocks have a row, of which `early_count` came before the market closed and so are not final."""

    state: PriceState
    due_at: datetime
    count: int
    early_count: int


def prices_of(day: date) -> DayPrices:
    """They have arrived once any is final. Whether they are complete is for the close's gate to say."""
    priced = load_facts().prices.codes_with_row(day)
    early = EarlyPrices.objects.known_at().filter(date=day).values_list("codes", flat=True).first() or ()
    due_at = office_time(day, PRICES_DUE)
    if priced.difference(early):
        state = PriceState.ARRIVED
    elif not _is_a_close_awaited(day):
        state = PriceState.NOT_NEEDED
    else:
        state = PriceState.LATE if clock.now() >= due_at else PriceState.AWAITED
    return DayPrices(state, due_at, len(priced), len(early))


def raise_alarm_if_late() -> None:
    """Staff get one mail a day, however many schedulers run. The prices themselves are read last."""
    today = clock.today()
    if clock.now() < office_time(today, PRICES_DUE) or LatePricesAlarm.objects.filter(day=today).exists():
        return
    if not _is_a_close_awaited(today) or (prices := prices_of(today)).state != PriceState.LATE:
        return
    with exclusive():
        alarm, is_new = LatePricesAlarm.objects.get_or_create(day=today)
        if is_new:
            audit.record(None, "prices.late", alarm, message("The prices of %(day)s are late.", day=today))
            write_to(User.with_role(Role.STAFF), lambda: _letter(prices))


def _is_a_close_awaited(day: date) -> bool:
    calendar = load_calendar()
    closed = DailyClose.objects.filter(date=day).values("index")
    running = IndexOpening.objects.known_at().filter(date__lte=day)
    return calendar.is_business_day(day) and not calendar.is_halt(day) and running.exclude(index__in=closed).exists()


def _letter(prices: DayPrices) -> tuple[str, str]:
    context = {"due_at": prices.due_at, "link": absolute(reverse("today:today"))}
    subject = _("The prices of %(day)s are late") % {"day": prices.due_at.date()}
    return subject, render_to_string("today/mail/late.txt", context)
