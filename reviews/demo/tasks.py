from contextlib import suppress
from datetime import date, datetime

from django.conf import settings
from django.db import transaction

from calculation.messages import Refusal, message
from reviews.core import audit, clock
from reviews.core.jobs import enqueue, job
from reviews.core.locks import exclusive
from reviews.core.models import Job
from reviews.core.sweeps import each_sweep
from reviews.demo import feeding
from reviews.demo.generator.dates import ADOPTION_DAY
from reviews.demo.models import MarketFeed

ADVANCING = "demo:advance"


@job
def advance(run: Job, to: str) -> None:
    """The clock and the prices move under one lock, so that nothing finds a day without its prices."""
    moment = datetime.fromisoformat(to)
    with exclusive():
        if moment > clock.now():
            clock.move_to(moment)
            summary = message("Advanced the demo’s clock to %(day)s.", day=moment.date())
            audit.record(run.requested_by, "demo.advanced", run, summary)
        catch_up(run)


@job
def catch_up(run: Job) -> None:
    with exclusive():
        if (feed := MarketFeed.objects.first()) and feeding.is_behind(feed):
            was_before = (feed.delivered_through or date.min) < ADOPTION_DAY
            feeding.deliver(feed)
            if was_before and (feed.delivered_through or date.min) >= ADOPTION_DAY:
                _adopt_editions()


def _adopt_editions() -> None:
    """A visitor who has taken the rules or the accounts another way keeps that way, and the clock still moves."""
    from reviews.demo.office import Office  # every process loads this module, and few need the services

    with suppress(Refusal), transaction.atomic():
        Office().adopt_editions()


@each_sweep
def feed_daily() -> None:
    """The clock also runs by itself."""
    if settings.DEMO and (feed := MarketFeed.objects.first()) and feeding.is_behind(feed):
        subject = f"demo:feed:{clock.today()}"
        if not Job.objects.filter(subject=subject).exists():
            enqueue(catch_up, subject=subject)
