from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from reviews.levels.models import DailyClose
from reviews.market.loading import import_tables

from .conftest import load_and_close, march, prices


def run(*words):
    out, err = StringIO(), StringIO()
    call_command(*words, stdout=out, stderr=err)
    return out.getvalue().splitlines(), err.getvalue()


def test_levels_needs_no_worker_and_stores_nothing(taken_over):
    assert run("levels", "nikkei225") == (
        [
            "date,level,divisor,total_return,net_total_return",
            "2026-03-02,300.00,2,600.00,",
            "2026-03-03,305.00,2,610.00,",
        ],
        "",
    )
    assert not DailyClose.objects.exists()


def test_levels_gives_a_published_close_as_it_was_published(closed):
    load_and_close(prices=prices(3, 112))
    assert run("levels", "nikkei225", "--from", "2026-03-03", "--to", "2026-03-03")[0][1:] == [
        "2026-03-03,305.00,2,610.00,"
    ]


def test_levels_stops_at_a_held_close_where_a_back_test_goes_on(taken_over):
    import_tables(prices=prices(4, 110, 20_000, 300))
    rows, warnings = run("levels", "nikkei225")
    assert (len(rows), "2222 moved" in warnings) == (3, True)
    assert run("backtest", "nikkei225", "--from", "2026-03-04")[0][1:] == ["2026-03-04,10205.00,2,20410.00,"]


def test_a_back_test_lists_the_changes_by_rule(taken_over):
    import_tables(
        actions=[{"code": "2222", "action": "split", "date": march(4), "ratio": 2}], prices=prices(4, 110, 100)
    )
    header, row = run("backtest", "nikkei225", "--changes")[0]
    assert header == "date,code,change,reason,factor,capping_ratio"
    assert row.startswith("2026-03-04,2222,factor,")


def test_changes_past_the_last_prices_come_with_a_warning(taken_over):
    import_tables(actions=[{"code": "2222", "action": "split", "date": march(9), "ratio": 2}])
    rows, warnings = run("backtest", "nikkei225", "--changes", "--to", "2026-03-31")
    assert (len(rows), "The prices end on 2026-03-03" in warnings) == (2, True)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("levels bank-top10", "has no opening"),
        ("levels nasdaq", "no index"),
        ("levels nikkei225 --from yesterday", "not a date"),
        ("backtest nikkei225 --from 2026-03-03 --to 2026-03-02", "before the first"),
        ("backtest nikkei225 --to 9999-12-31", "Choose a year"),
        ("intraday bank-top10 ticks.csv", "at the close only"),
        ("intraday nikkei225 no-such-file.csv", "cannot be read"),
    ],
)
def test_bad_input_is_refused_with_its_cause(taken_over, words, cause):
    with pytest.raises(CommandError, match=cause):
        run(*words.split())


def test_intraday_replays_a_day_whose_close_is_not_yet_known(taken_over, tmp_path):
    ticks = tmp_path / "ticks.csv"
    ticks.write_text("time,code,price,kind\n2026-03-04T09:00:07,1111,120,trade\n")
    rows, summary = run("intraday", "nikkei225", str(ticks))
    assert rows[:3] == ["time,level", "2026-03-04T09:00:05,305.00", "2026-03-04T09:00:10,310.00"]
    assert (len(rows), summary) == (3961, "Open 305.00, high 310.00, low 305.00.\n")
    ticks.write_text("time,code,price,kind\n2026-03-05T09:00:07,1111,120,trade\n")
    with pytest.raises(CommandError, match="no prices for 2026-03-04"):
        run("intraday", "nikkei225", str(ticks))
