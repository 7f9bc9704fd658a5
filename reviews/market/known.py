"""The stored facts, as the calculation wants them."""

from calculation.calendar import Calendar
from calculation.facts import Facts
from reviews.market.models import Import


def latest_import_id() -> int:
    return Import.objects.order_by("id").values_list("id", flat=True).last() or 0


def load_calendar(import_id: int | None = None) -> Calendar:
    return Calendar()


def load_facts(import_id: int | None = None) -> Facts:
    return Facts()
