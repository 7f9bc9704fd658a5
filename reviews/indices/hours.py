"""The exchange's hours, as the office's editions state them."""

from datetime import date, datetime

from calculation.levels.parameters import AFTERNOON_CLOSE
from calculation.parameters import Edition
from reviews.core import clock
from reviews.indices.models import RuleEdition


def market_close(day: date) -> datetime:
    """The hours are the same for every index, so the latest edition of any of them counts."""
    editions = RuleEdition.objects.exclude(approved_at=None).order_by("approved_at", "id")
    closes_at = Edition(day, tuple(edition.amendment for edition in editions))[AFTERNOON_CLOSE]
    return datetime.combine(day, closes_at, clock.TOKYO)
