from datetime import date, time

from django.dispatch import receiver

from calculation.messages import Message
from calculation.nikkei225.review_parameters import SECTOR_MAP
from calculation.nikkei225.sectors import Sectors
from calculation.registry import INDICES
from reviews.indices.editions import edition_in_force
from reviews.indices.hours import market_close
from reviews.market.signals import closing_time_requested, industries_requested


@receiver(industries_requested)
def name_the_editions_industries(**_: object) -> list[tuple[str, Message]]:
    editions = (edition_in_force(index, date.max) for index in INDICES.values() if SECTOR_MAP.key in index.parameters)
    return [(name, Sectors(edition).label(name)) for edition in editions for name in edition[SECTOR_MAP]]


@receiver(closing_time_requested)
def name_closing_time(day: date, **_: object) -> time:
    return market_close(day).time()
