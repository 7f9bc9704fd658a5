"""A site that upgrades keeps the closes that release 1.0 published, and carries on from them."""

from dataclasses import astuple
from datetime import date, datetime
from decimal import Decimal

import pytest

from reviews.core import clock
from reviews.levels import closing, official, published
from reviews.levels.models import DailyClose, LedgerEntry, Misstatement
from reviews.market.loading import import_tables

from .conftest import CODES, NIKKEI

# Each correction would change these: a divisor with three places, a pending true-up, a dividend on the day of a
# small split, and the tax on unrounded points.
TABLES = {
    "securities": [{"date": "2020-01-06", "code": code, "market": "prime"} for code in CODES],
    "openings": "index,date,divisor,total_return,net_total_return\nnikkei225,2022-03-01,2,60000,50000",
    "constituents": [{"index": "nikkei225", "date": "2022-03-01", "code": code, "factor": 1} for code in CODES],
    "actions": "code,action,date,ratio\n3333,split,2022-03-03,1.2",
    "dividends": """code,record_date,ex_date,estimate,actual,fixed_on
1111,2022-02-28,2022-02-25,5,7,2022-03-01
1111,2022-03-03,2022-03-02,2.01,,
3333,2022-03-04,2022-03-03,6,,
2222,2022-02-28,2022-02-25,5,7,2022-03-03""",
    "prices": [
        {"date": date(2022, 3, day), "code": code, "close": close}
        for day, closes in [(1, (100, 200, 300)), (2, (100, 200, 300)), (3, (100, 200, 250)), (4, (100, 200, 250))]
        for code, close in zip(CODES, closes, strict=True)
    ],
}
# As release 1.0 printed them.
PUBLISHED = [
    ("300.00", "2", "60000.00", "50000.00"),
    ("300.00", "2", "60202.00", "50133.33"),
    ("300.00", "1.83333333", "60749.84", "50497.63"),
]


def as_text(closes):
    return [tuple(map(str, astuple(close)[1:])) for close in closes]


@pytest.fixture
def upgraded(db, time_machine):
    time_machine.move_to(datetime(2026, 3, 6, 12, tzinfo=clock.TOKYO))
    loaded = import_tables(**TABLES)
    for day, figures in enumerate(PUBLISHED, 1):
        DailyClose.objects.create(
            index=NIKKEI.slug,
            date=date(2022, 3, day),
            **dict(zip(published.COLUMNS[1:], map(Decimal, figures), strict=True)),
            import_id=loaded.pk,
            published_at=clock.now(),
            arithmetic=DailyClose.Arithmetic.RELEASE_1_0,
        )
    closing.close_index(NIKKEI)


def test_the_next_close_carries_on_from_the_published_ones_with_no_level_error(upgraded):
    """The true-up of 2222 is one point: 60,749.84 × 301 ÷ 300, and 50,497.63 × 300.80 ÷ 300."""
    expected = [*PUBLISHED, ("300.00", "1.83333333", "60952.34", "50632.29")]
    assert as_text(published.figures(NIKKEI)) == as_text(official.figures(NIKKEI, None, None)[0]) == expected
    assert not Misstatement.objects.exists()
    assert not LedgerEntry.objects.exclude(correction=None).exists()


def test_corrected_data_still_shows_a_level_error_in_a_close_of_1_0(upgraded):
    import_tables(prices=[{"date": "2022-03-02", "code": "1111", "close": 102}])
    closing.close_index(NIKKEI)
    wrong = Misstatement.objects.get().closes[0]
    assert (wrong.published.date, wrong.error) == (date(2022, 3, 2), -1)
