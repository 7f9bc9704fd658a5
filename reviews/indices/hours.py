"""The exchange's and the office's hours, as the office's editions state them."""

from datetime import date, datetime, time

from calculation.levels.parameters import AFTERNOON_CLOSE
from calculation.parameters import Edition, Parameter
from reviews.core import clock
from reviews.indices.models import RuleEdition


def market_close(day: date) -> datetime:
    return office_time(day, AFTERNOON_CLOSE)


def office_time(day: date, hour: Parameter[time]) -> datetime:
    """The hours are the same for every index, so the latest edition of any of them counts."""
    editions = RuleEdition.objects.exclude(approved_at=None).order_by("approved_at", "id")
    stated = Edition(day, tuple(edition.amendment for edition in editions))[hour]
    return datetime.combine(day, stated, clock.TOKYO)
