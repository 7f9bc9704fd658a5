from datetime import datetime

from django.conf import settings

from calculation.messages import message
from reviews.core import audit, clock
from reviews.core.jobs import enqueue, job
from reviews.core.locks import exclusive
from reviews.core.models import Job
from reviews.core.sweeps import each_sweep
from reviews.demo import feeding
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
            feeding.deliver(feed)


@each_sweep
def feed_daily() -> None:
    """The clock also runs by itself."""
    if settings.DEMO and (feed := MarketFeed.objects.first()) and feeding.is_behind(feed):
        subject = f"demo:feed:{clock.today()}"
        if not Job.objects.filter(subject=subject).exists():
            enqueue(catch_up, subject=subject)
