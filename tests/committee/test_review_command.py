import json

import pytest
from django.core.management import CommandError, call_command

from tests.support.desk import BANKS, CLIMBER, LAGGARD, STOCKS, code, price_row


def test_a_published_review_prints_the_same_as_before_it_was_published(office, review, capsys):
    call_command("review", "nikkei225", "2026-01-30", "--json")
    before = json.loads(capsys.readouterr().out)
    office.publish(review)
    call_command("review", "nikkei225", "2026-01-30", "--json")

    assert json.loads(capsys.readouterr().out) == before
    assert [(each["code"], each["factor"]) for each in before["additions"]] == [(CLIMBER, "0.7")]
    assert (len(before["constituents"]), before["announce_by"]) == (225, "2026-03-17")


def test_the_table_names_each_stock_and_warnings_go_to_standard_error(office, capsys):
    call_command("review", "nikkei225", "2026-01-30")

    printed = capsys.readouterr()
    assert all(words in printed.out for words in (CLIMBER, "Company 10", LAGGARD, "2026-04-01"))
    assert "Warning" in printed.err
    assert "Warning" not in printed.out


def test_a_review_and_a_back_test_take_a_ready_made_edition(office, capsys):
    """Two constituents give way to stocks of their own sectors that rank 222 lower, so that a swap is due."""
    laggards = [(code(rank), code(rank + 222)) for rank in (224, 225)]
    history = [
        {"index": "nikkei225", "date": "2026-06-01", "code": stock, "change": change}
        for pair in laggards
        for stock, change in zip(pair, ("delete", "add"), strict=True)
    ]
    office.load(history=history, prices=[price_row("2026-07-31", rank) for rank in range(1, STOCKS + 1)])

    for words in (
        ["review", "nikkei225", "2026-07-31", "--json"],
        ["backtest", "nikkei225", "--changes", "--from", "2026-07-31", "--to", "2026-10-01"],
    ):
        call_command(*words)
        assert "same_sector_swap" not in capsys.readouterr().out
        call_command(*words, "--edition", "nikkei225-2026-10")
        assert "same_sector_swap" in capsys.readouterr().out


def test_the_text_says_why_a_stock_in_a_buffer_stayed(office, capsys):
    office.load(
        shares=[{"date": "2026-10-01", "code": BANKS[10], "shares": 2 * 10**9}],
        prices=[price_row("2026-10-30", int(bank) - 1000) for bank in BANKS],
    )
    call_command("review", "bank-top10", "2026-10-30")

    (line,) = (line for line in capsys.readouterr().out.splitlines() if "buffer" in line)
    assert line.startswith(f"Stays in a buffer: {BANKS[9]} Company 56. Ranked 11 ")
    assert line.endswith("A constituent within the top 12 stays.")


@pytest.mark.parametrize(
    ("index", "day", "cause"),
    [
        ("nikkei", "2026-01-30", "Choose from: nikkei225"),
        ("nikkei225", "30/01/2026", "YYYY-MM-DD"),
        ("ex-financials", "2026-01-30", "no periodic review"),
    ],
)
def test_bad_arguments_are_refused_with_their_cause(db, index, day, cause):
    with pytest.raises(CommandError, match=cause):
        call_command("review", index, day)
