"""The one source of the time, always Tokyo's. Only a demo folder can move it."""

from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

from django.conf import settings

from calculation.messages import Refusal

TOKYO = ZoneInfo("Asia/Tokyo")


def now() -> datetime:
    return datetime.now(TOKYO) + _demo_offset()


def today() -> date:
    return now().date()


def move_to(moment: datetime) -> None:
    """Set the demo's clock, which keeps running from there, for every process at once."""
    if not settings.DEMO:
        raise Refusal("Only a demo folder has a clock that can be set.")
    draft = settings.DEMO_CLOCK_FILE.with_suffix(".new")
    draft.write_text(str((moment - datetime.now(TOKYO)).total_seconds()))
    draft.replace(settings.DEMO_CLOCK_FILE)


def _demo_offset() -> timedelta:
    return timedelta(seconds=float(settings.DEMO_CLOCK_FILE.read_text() or 0) if settings.DEMO else 0)
