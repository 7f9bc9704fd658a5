"""How much the desk holds."""

from dataclasses import dataclass

from calculation.messages import Message
from reviews.market.importing.tables import CLASSIFICATIONS, readable_tables
from reviews.market.models import PriceMonth, Security


@dataclass(frozen=True)
class Inventory:
    """`priced_days` are ISO dates, oldest first. A security counts once, however many rows classify it."""

    priced_days: list[str]
    rows: list[tuple[Message, int]]


def inventory() -> Inventory:
    months = PriceMonth.objects.known_at().order_by("month").values_list("block__days", flat=True)
    counts = (
        (table.label, (Security.objects if table == CLASSIFICATIONS else table.model.objects.known_at()).count())
        for table in readable_tables().values()
    )
    return Inventory([day for days in months for day in days], [(label, count) for label, count in counts if count])
