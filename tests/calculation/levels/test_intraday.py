from datetime import date, datetime, time
from decimal import Decimal
from fractions import Fraction

import pytest

from calculation.levels.intraday import Tick, TickKind, range_of, replay, value_times
from calculation.levels.ledger import Stake
from calculation.parameters import Edition

from .made_up import EX_FINANCIALS, NIKKEI, TOP10, march


def tick(clock, code, price, kind="trade"):
    return Tick(datetime.combine(march(3), time.fromisoformat(clock)), code, price and Decimal(price), TickKind(kind))


def replayed(ticks):
    stakes = {"1111": Stake(Decimal(2), Fraction(100)), "2222": Stake(Decimal(1), Fraction(50))}
    edition = Edition(march(3))
    return list(replay(NIKKEI, stakes, Decimal(1), edition, ticks, value_times(NIKKEI, march(3), edition)[:4]))


TICKS = [
    tick("09:00:05", "1111", 101),
    tick("09:00:06", "2222", 60, "quote"),
    tick("09:00:11", "2222", None, "cancel"),
    tick("09:00:12", "9999", 5),
    tick("09:00:16", "2222", 40),
]


def test_each_value_uses_the_latest_price_at_or_before_it_and_a_cancelled_quote_stands():
    values = replayed(TICKS)
    assert [each.level for each in values] == [252, 262, 262, 242]
    span = range_of(values)
    assert (span.open, span.high, span.low) == (252, 262, 242)


def test_late_and_repeated_ticks_change_nothing():
    assert replayed([*reversed(TICKS), *TICKS[:2]]) == replayed(TICKS)


@pytest.mark.parametrize(
    ("index", "day", "first", "last", "count"),
    [
        (NIKKEI, date(2024, 11, 5), "09:00:05", "15:30:00", 3960),
        (NIKKEI, date(2024, 11, 1), "09:00:05", "15:00:00", 3600),
        (NIKKEI, date(2017, 7, 14), "09:00:15", "15:00:00", 1200),
        (EX_FINANCIALS, march(3), "09:00:15", "15:30:00", 1320),
    ],
)
def test_the_interval_and_the_hours_are_dated(index, day, first, last, count):
    times = value_times(index, day, Edition(day))
    assert (str(times[0].time()), str(times[-1].time()), len(times)) == (first, last, count)


def test_the_bank_indices_have_no_intraday_values():
    assert value_times(TOP10, march(3), Edition(march(3))) == []
