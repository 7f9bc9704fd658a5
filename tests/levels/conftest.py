"""A Nikkei 225 of three stocks, taken over on Monday 2026-03-02 at 300.00, with the clock at that Friday's close."""

from datetime import date, datetime

import pytest

from calculation.registry import INDICES
from reviews.core.clock import TOKYO
from reviews.levels import closing, holds, published
from reviews.levels.models import Hold
from reviews.market.loading import import_tables
from tests.support.editions import amend

NIKKEI = INDICES["nikkei225"]
CODES = ("1111", "2222", "3333")


def march(day):
    return date(2026, 3, day)


def prices(day, *closes):
    return [{"date": march(day), "code": code, "close": close} for code, close in zip(CODES, closes, strict=False)]


def load_and_close(**tables):
    import_tables(**tables)
    closing.close_index(NIKKEI)


def release_and_close(user):
    holds.release(user, [hold.pk for hold in Hold.objects.standing()], "Looked into it")
    closing.close_index(NIKKEI)


def levels():
    return {each.date.day: str(each.level) for each in published.closes(NIKKEI)}


@pytest.fixture
def taken_over(db, time_machine):
    time_machine.move_to(datetime(2026, 3, 6, 16, tzinfo=TOKYO), tick=False)
    amend(NIKKEI, size=3)
    import_tables(
        securities=[
            {"date": "2020-01-06", "code": code, "name": f"Company {code}", "market": "prime", "nikkei_industry": kind}
            for code, kind in zip(CODES, ("Foods", "Banking", "Gas"), strict=True)
        ],
        openings=[{"index": "nikkei225", "date": march(2), "divisor": 2, "total_return": 600}],
        constituents=[{"index": "nikkei225", "date": march(2), "code": code, "factor": 1} for code in CODES],
        prices=prices(2, 100, 200, 300) + prices(3, 110, 200, 300),
    )


@pytest.fixture
def closed(taken_over):
    """Published through Thursday, on which 3333 goes ex a small split."""
    split = [{"code": "3333", "action": "split", "date": march(5), "ratio": "1.2"}]
    load_and_close(prices=prices(4, 110, 190, 300) + prices(5, 121, 180, 250), actions=split)


@pytest.fixture
def staff(client, cast):
    client.force_login(cast["staff"])
    return client
