"""Prices against the calendar."""

from collections.abc import Iterator
from datetime import date
from itertools import groupby

from calculation.messages import Message, message
from reviews.core import clock
from reviews.market.importing.draft import Draft
from reviews.market.importing.registry import check
from reviews.market.importing.tables import CLOSURES, PRICE_MONTHS
from reviews.market.suspicions import Doubt, Suspicion


@check(PRICE_MONTHS, CLOSURES, scope="missing_days")
def missing_days(draft: Draft) -> Iterator[Suspicion]:
    days, calendar = _priced_days(draft), draft.facts.calendar
    expected = (
        [day for day in calendar.business_days(min(days), max(days)) if not calendar.is_halt(day)] if days else []
    )
    for is_priced, run in groupby(expected, days.__contains__):
        if not is_priced:
            gap = list(run)
            yield Suspicion(Doubt.MISSING_DAYS, _gap(gap), first=gap[0], last=gap[-1])


@check(PRICE_MONTHS, CLOSURES, scope="closed_days")
def closed_days(draft: Draft) -> Iterator[Suspicion]:
    calendar = draft.facts.calendar
    for day in sorted(_priced_days(draft)):
        if not calendar.is_business_day(day) or calendar.is_halt(day):
            text = message("There are prices for %(day)s, when the exchange did not trade.", day=day)
            yield Suspicion(Doubt.CLOSED_DAY, text, first=day, last=day)


@check(PRICE_MONTHS, scope="future_prices")
def future_prices(draft: Draft) -> Iterator[Suspicion]:
    today = clock.today()
    if ahead := [day for day in _priced_days(draft) if day > today]:
        text = message("Prices up to %(last)s were loaded on %(today)s, before that day.", last=max(ahead), today=today)
        yield Suspicion(Doubt.FUTURE_DATE, text, first=min(ahead), last=max(ahead))


def _priced_days(draft: Draft) -> set[date]:
    return {date.fromisoformat(day) for block in draft.months.values() for day in block.days}


def _gap(days: list[date]) -> Message:
    if len(days) == 1:
        return message("No stock has a price on %(day)s, a business day.", day=days[0])
    return message(
        "No stock has a price on the %(count)s business days from %(first)s to %(last)s.",
        count=len(days),
        first=days[0],
        last=days[-1],
    )
