"""Reading the published closes. Nothing here is under embargo."""

from dataclasses import replace
from datetime import date

from django.db.models import QuerySet

from calculation.index import Index
from calculation.situation import Situation
from reviews.levels.models import DailyClose, Figures, Outlook

COLUMNS = ("date", "level", "divisor", "total_return", "net_total_return")


def closes(index: Index, first: date | None = None, last: date | None = None) -> QuerySet[DailyClose]:
    """Oldest first, both ends included."""
    return DailyClose.objects.filter(index=index.slug, date__range=(first or date.min, last or date.max))


def figures(index: Index, first: date | None = None, last: date | None = None) -> list[Figures]:
    return [Figures(*row) for row in closes(index, first, last).values_list(*COLUMNS)]


def last_closed(index: Index) -> date | None:
    return closes(index).values_list("date", flat=True).last()


def with_arithmetic(index: Index, situation: Situation) -> Situation:
    """The situation, told which closes release 1.0 published, so that a series carries on from them exactly."""
    old = closes(index).filter(arithmetic=DailyClose.Arithmetic.RELEASE_1_0)
    return replace(situation, last_close_of_1_0=old.values_list("date", flat=True).last())


def outlook(index: Index) -> Outlook | None:
    return Outlook.objects.filter(index=index.slug).first()
