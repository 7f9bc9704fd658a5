from datetime import datetime
from decimal import Decimal

import pytest
from django.db import IntegrityError, transaction

from reviews.core import jobs
from reviews.core.clock import TOKYO
from reviews.core.models import Job
from reviews.levels import closing, published, tasks
from reviews.levels.models import DailyClose, Hold, LedgerEntry, Misstatement
from reviews.market.loading import import_tables

from .conftest import NIKKEI, levels, load_and_close, march, prices


def test_arriving_prices_queue_the_close(taken_over):
    jobs.run_queued()
    assert levels() == {2: "300.00", 3: "305.00"}


def test_a_second_run_changes_nothing(closed):
    before = list(DailyClose.objects.values())
    closing.close_index(NIKKEI)
    assert list(DailyClose.objects.values()) == before
    assert (LedgerEntry.objects.count(), Misstatement.objects.count(), Hold.objects.count()) == (1, 0, 0)


def test_a_close_waits_for_its_day_and_the_sweep_then_queues_it_once(closed, time_machine):
    load_and_close(prices=prices(6, 121, 180, 250), closures=[{"date": march(9), "kind": "halt"}])
    assert max(levels()) == 6
    Job.objects.update(state=Job.State.DONE)
    time_machine.move_to(datetime(2026, 3, 10, 9, tzinfo=TOKYO))
    tasks.queue_closes()
    tasks.queue_closes()
    assert jobs.waiting().count() == 1
    jobs.run_queued()
    assert max(levels()) == 9


def test_data_that_arrives_during_a_run_is_in_its_closes(taken_over, monkeypatch):
    calculate = closing.official_series

    def overtaken(*arguments):
        monkeypatch.setattr(closing, "official_series", calculate)
        import_tables(prices=prices(3, 120))
        return calculate(*arguments)

    monkeypatch.setattr(closing, "official_series", overtaken)
    closing.close_index(NIKKEI)
    assert levels()[3] == "310.00"


def test_the_database_refuses_to_rewrite_a_close(closed):
    with pytest.raises(IntegrityError), transaction.atomic():
        DailyClose.objects.update(level=1)


def test_the_ledger_gives_the_cause_and_the_sums(closed):
    entry = LedgerEntry.objects.get()
    assert (entry.date, entry.old_sum, entry.new_sum, entry.new_divisor) == (march(5), 600, 550, Decimal("1.83333333"))
    assert [str(each) for each in entry.lines[0].explanations] == ["Split: 1.2 new shares per old"]


def test_tomorrows_base_prices_and_divisor_are_ready_the_evening_before(closed):
    load_and_close(actions=[{"code": "1111", "action": "split", "date": march(6), "ratio": "1.1"}])
    outlook = published.outlook(NIKKEI)
    assert (outlook.opens_on, outlook.divisor) == (march(6), Decimal("1.79673321"))
    assert [each.price for each in outlook.base_prices] == [110, 180, 250]
