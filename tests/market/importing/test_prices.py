import random
from datetime import date, timedelta
from decimal import Decimal

import pytest
from django.db import transaction

from calculation.messages import Refusal
from reviews.market.importing import spool
from reviews.market.importing.files import Delivery
from reviews.market.known import load_facts
from reviews.market.loading import import_tables
from reviews.market.models import PriceMonth
from reviews.market.reading import Source
from tests.market.helpers import closes, delivery, doubts

pytestmark = pytest.mark.usefixtures("securities")


def blocks():
    return dict(PriceMonth.objects.known_at().values_list("month", "block"))


def test_a_new_day_replaces_only_its_own_month():
    import_tables(prices=closes(100, 101, first=date(2025, 5, 30)))
    before = blocks()
    import_tables(prices=closes(102, first=date(2025, 6, 3)))
    assert [month for month, block in blocks().items() if block != before[month]] == [date(2025, 6, 1)]
    assert len(load_facts().prices.days()) == 3


def test_a_second_file_can_fill_in_other_columns():
    import_tables(prices=closes(100))
    import_tables(prices="date,code,high,low,close\n2025-06-02,1111,110,90,\n")
    (panel,) = load_facts().prices.panels()
    assert (panel.high[0, 0], panel.close[0, 0], panel.value[0, 0]) == (110, 100, 1_000_000)
    assert "restated_prices" not in dict(doubts())


def test_replacing_a_stored_price_is_shown_and_warned_of():
    import_tables(prices=closes(100, 101))
    report = import_tables(prices=closes(100, 102, 103)).report
    assert [(each.new, each.changed, each.unchanged) for each in report.tallies] == [(1, 1, 1)]
    assert [(each.row, each.before, each.after) for each in report.differences] == [("2025-06-03 1111", "101", "102")]
    assert doubts() == [("restated_prices", "1111")]


def test_a_low_above_the_stored_high_is_refused():
    import_tables(prices="date,code,high,close\n2025-06-02,1111,110,100\n")
    with pytest.raises(Refusal, match=r"prices\.csv, row 2: .* high of 110 below a low of 120"):
        import_tables(prices="date,code,low\n2025-06-02,1111,120\n")


def test_two_different_rows_for_one_stock_and_day_are_refused():
    with pytest.raises(Refusal, match="1111"):
        delivery(one=closes(100), other=closes(101)).store()


def test_a_day_without_a_trade_is_no_price():
    import_tables(prices="date,code,close,value\n2025-06-02,1111,100,5\n2025-06-03,1111,0,0\n")
    assert load_facts().prices.latest("1111", date(2025, 6, 3)) == (date(2025, 6, 2), 100)


@pytest.mark.parametrize("seed", range(3))
def test_however_rows_are_shuffled_and_divided_the_same_blocks_result(seed):
    chance = random.Random(seed)
    days = [date(2024, 12, 20) + timedelta(count) for count in range(50)]
    prices = {(day, code): Decimal(chance.randrange(1000, 1100)) / 10 for day in days for code in ("1111", "285A")}
    rows = [f"{day},{code},{price},5" for (day, code), price in chance.sample(list(prices.items()), 70)]

    def table(part):
        return "\n".join(["date,code,close,value", *part])

    with transaction.atomic():
        import_tables(prices=table(sorted(rows)))
        at_once = blocks(), doubts()
        transaction.set_rollback(True)
    delivery(a=table(rows[:20]), b=table(rows[20:40])).store()
    import_tables(prices=table(rows[40:]))
    assert (blocks(), doubts()) == at_once
    for day, code, price, _value in (row.split(",") for row in rows):
        assert load_facts().prices.latest(code, date.fromisoformat(day))[1] == Decimal(price)


def test_files_with_different_columns_complete_each_others_prices():
    files = {"a.csv": "date,code,close,volume\n2026-01-05,7203,5,9\n", "b.csv": "date,code,value\n2026-01-05,7203,45\n"}
    Delivery([Source(name, text.encode()) for name, text in files.items()]).store()
    (panel,) = load_facts().prices.panels()
    assert (panel.close.tolist(), panel.value.tolist()) == ([[5]], [[45]])


def test_the_blocks_of_a_large_import_wait_on_disk_and_are_stored_whole(monkeypatch):
    monkeypatch.setattr(spool, "_IN_MEMORY", 0)
    import_tables(prices="date,code,close\n2026-01-30,7203,5\n2026-02-02,7203,6\n")
    assert [panel.close.tolist() for panel in load_facts().prices.panels()] == [[[5]], [[6]]]
