"""Importing what the made-up market has reported since its last delivery."""

from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

from reviews.core import clock
from reviews.demo.generator.dates import CALENDAR, LAST_DAY
from reviews.demo.models import MarketFeed

if TYPE_CHECKING:
    from reviews.demo.generator.market import MadeUpMarket


def is_behind(feed: MarketFeed) -> bool:
    return (feed.delivered_through or date.min) < _due_through()


def deliver(feed: MarketFeed, market: "MadeUpMarket | None" = None) -> None:
    """As files, through the same import as anyone's. Call it under the desk's lock."""
    # Every process loads this module for its sweep step, and few need Arrow.
    from reviews.demo.generator.market import generate
    from reviews.market.loading import import_paths

    through = _due_through()
    delivery = (market or generate(feed.size)).delivery(through, after=feed.delivered_through)
    with TemporaryDirectory() as folder:
        import_paths(*delivery.write_csv(Path(folder)))
    feed.delivered_through = through
    feed.save()


def _due_through() -> date:
    return min(CALENDAR.previous(clock.today()), LAST_DAY)
