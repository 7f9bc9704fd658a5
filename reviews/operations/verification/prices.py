"""Each block of prices is named by its checksum."""

import hashlib
from collections.abc import Iterator

from calculation.messages import Message, message
from reviews.market.models import PriceBlock, PriceMonth


def price_faults() -> Iterator[Message]:
    blocks = PriceBlock.objects.values_list("digest", "content")
    intact = {name for name, content in blocks.iterator(chunk_size=4) if hashlib.sha256(content).hexdigest() == name}
    for month in PriceMonth.objects.order_by("month", "id"):
        if month.block_id not in intact:
            yield message(
                "The block for %(month)s from import %(number)s is missing or does not match its checksum.",
                month=month,
                number=month.imported_by_id,
            )
