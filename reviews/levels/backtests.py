"""Back-tests, run as jobs. A job's result is all that is kept of one."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date

from django.db.models import QuerySet

from calculation.holdings import Change
from calculation.index import Index
from calculation.levels.backtest import backtest
from calculation.messages import Message, message
from reviews.core.models import Job
from reviews.indices.situations import official_situation
from reviews.levels import published
from reviews.levels.models import Figures

SUBJECT = "backtest"


@dataclass(frozen=True)
class Result:
    """`stop` says why the closes end before the last day asked for."""

    closes: list[Figures]
    changes: list[Change]
    stop: Message | None


def calculate(index: Index, first: date | None, last: date | None, *, report: Callable[[int, Message], None]) -> Result:
    report(10, message("Applying the reviews and events by rule."))
    run = backtest(index, published.with_arithmetic(index, official_situation(index)), first, last)
    report(70, message("Calculating the levels."))
    closes = run.closes()
    return Result([Figures.of(each) for each in closes], run.listed_changes, run.stop(closes))


def runs() -> QuerySet[Job]:
    return Job.objects.filter(subject=SUBJECT).select_related("requested_by").order_by("-id")
