"""The files that a fund tracks an index by: events, dividends, the summary and the ledger."""

import io
from decimal import Decimal

from python_calamine import CalamineWorkbook

from tests.support.desk import BANKS, code
from tests.support.public import read_file
from tests.support.week import DIVIDEND, EX_FINANCIALS, NIKKEI, TOP10

EVENT = "date code event ratio quantity_before quantity_after announced_on notice"


def lines(client, index, day, name, columns):
    return [" ".join(row[column] or "-" for column in columns.split()) for row in read_file(client, index, day, name)]


def test_events_give_each_cause_from_the_day_on_which_it_is_public(week, client):
    early = {"announced_on": "2026-03-05"}
    week.tell(
        securities=[{"date": "2026-03-05", "code": code(1), "isin": "JP3633400001"}],
        shares=[
            {"date": "2026-03-31", "code": code(1), "shares": 990 * 10**6, **early},
            {"date": "2026-04-30", "code": code(1), "shares": 990 * 10**6, "free_float": "0.5", **early},
            {"date": "2026-03-14", "code": code(3), "transition_factor": "0.875"},
            {"date": "2026-03-31", "code": code(6), "shares": 994 * 10**6, **early},
        ],
        actions=[
            {"code": code(400), "action": "split", "date": "2026-03-30", "ratio": 2, **early},
            {"code": code(401), "action": "rights", "date": "2026-03-12", "ratio": "0.1", "price": 900},
        ],
    )
    known = [
        "2026-03-12 1401 rights 0.1 599000000 658900000 2026-03-05 -",
        "2026-03-30 1400 split 2 600000000 1200000000 2026-03-05 -",
        "2026-03-31 1001 shares - 999000000 990000000 2026-03-05 -",
        "2026-04-30 1001 free_float - 990000000 495000000 2026-03-05 -",
    ]
    assert lines(client, EX_FINANCIALS, "latest", "events", EVENT) == known
    assert read_file(client, EX_FINANCIALS, "latest", "events")[2]["isin"] == "JP3633400001"
    assert lines(client, NIKKEI, "latest", "events", EVENT) == []

    week.until("2026-03-12")
    transition = "2026-03-16 1003 transition - 997000000 872375000 2026-03-09 -"
    assert lines(client, EX_FINANCIALS, "latest", "events", EVENT) == [transition, *known[1:]]
    assert lines(client, EX_FINANCIALS, "2026-03-05", "events", EVENT) == known
    assert lines(client, EX_FINANCIALS, "2026-03-04", "events", EVENT) == []


def test_a_change_is_an_event_from_its_notice_on(week, client):
    week.alert(code(4), "2026-03-05")
    assert lines(client, NIKKEI, "latest", "events", EVENT) == []
    week.out(week.event(NIKKEI))
    assert lines(client, NIKKEI, "latest", "events", "date event quantity_before announced_on notice") == [
        "2026-03-12 delete 1 2026-03-05 2026-001",
        "2026-03-12 add 0 2026-03-05 2026-001",
    ]


def test_a_banks_split_is_in_the_events_the_next_open_and_the_ledger(week, client):
    week.tell(actions=[{"code": BANKS[0], "action": "split", "date": "2026-03-09", "ratio": "1.25"}])
    week.moves["2026-03-09"] = {BANKS[0]: 800}
    week.until("2026-03-09")
    for index in (TOP10, DIVIDEND):
        assert lines(client, index, "2026-03-06", "events", "date event ratio") == ["2026-03-09 split 1.25"]
        assert "Split: 1.25 new shares per old" in client.get(f"/indices/{index}/next-open/").text
    week.until("2026-03-10")
    (row,) = read_file(client, TOP10, "latest", "ledger")
    assert row["divisor_after"] == row["divisor_before"]
    assert [row[name] for name in ("date", "code", "quantity_before", "quantity_after", "price_after", "effect")] == [
        *("2026-03-09", BANKS[0], "1000000000", "1250000000", "800", "0")
    ]
    assert row["cause"] == "Split: 1.25 new shares per old" != row["cause_ja"]


def test_dividends_list_the_estimate_and_then_the_true_up_of_each_method(week, client):
    dividend = {"code": BANKS[0], "record_date": "2026-03-10", "ex_date": "2026-03-09", "estimate": 10}
    columns = "date kind ex_date per_share quantity amount divisor"
    week.tell(dividends=[dividend, dividend | {"code": code(300)}])
    assert lines(client, NIKKEI, "latest", "dividends", columns) == ["2026-03-09 estimate 2026-03-09 10 1 10 -"]
    week.until("2026-03-11")
    week.tell(dividends=[dividend | {"actual": "9.5", "announced_on": "2026-03-11", "fixed_on": "2026-03-13"}])
    assert lines(client, NIKKEI, "latest", "dividends", columns) == [
        "2026-03-09 estimate 2026-03-09 10 1 10 10",
        "2026-03-16 true_up 2026-03-09 -0.5 1 -0.5 10",
    ]
    assert lines(client, DIVIDEND, "latest", "dividends", "date kind amount") == [
        "2026-03-09 estimate 9980000000",
        "2026-03-31 true_up -499000000",
    ]
    assert lines(client, NIKKEI, "2026-03-10", "dividends", "kind") == ["estimate"]


def test_the_summary_has_the_divisor_that_the_next_close_uses_even_after_a_level_error(week, client):
    def summary_and_next_close(morning):
        (summary,) = read_file(client, NIKKEI, "latest", "summary")
        week.until(morning)
        assert read_file(client, NIKKEI, summary["date"], "summary") == [summary]
        return summary, read_file(client, NIKKEI, summary["next_date"], "levels")[-1]

    week.tell(actions=[{"code": code(3), "action": "rights", "date": "2026-03-05", "ratio": "0.25", "price": 900}])
    week.moves["2026-03-05"] = {code(3): 980}
    summary, close = summary_and_next_close("2026-03-06")
    assert (summary["date"], summary["level"], summary["constituents"]) == ("2026-03-04", "22500.00", "225")
    assert summary["next_divisor"] == close["divisor"] == "9.99911111"

    week.tell(actions=[{"code": code(3), "action": "rights", "date": "2026-03-05", "ratio": "0.25", "price": 800}])
    summary, close = summary_and_next_close("2026-03-09")
    assert summary["next_divisor"] == close["divisor"] == "9.99822222" != summary["divisor"]
    assert lines(client, NIKKEI, "latest", "ledger", "date kind code divisor_after") == [
        "2026-03-05 adjustment 1003 9.99911111",
        "2026-03-06 correction - 9.99822222",
    ]


def test_each_file_has_the_same_rows_as_a_workbook_and_in_the_api(week, client):
    week.tell(
        shares=[
            {"date": day, "code": BANKS[0], "free_float": ff} for day, ff in [("2026-03-05", 0.9), ("2026-03-10", 0.8)]
        ],
        dividends=[{"code": BANKS[0], "record_date": "2026-03-06", "ex_date": "2026-03-05", "estimate": 10}],
    )
    week.until("2026-03-06")
    for name in ("events", "dividends", "summary", "ledger", "opening", "pro-forma"):
        rows = read_file(client, DIVIDEND, "latest", name)
        answer = client.get(f"/api/v1/indices/{DIVIDEND}/{name}").json()
        in_api = [{column: str(cell or "") for column, cell in item.items()} for item in answer.get("items", [answer])]
        assert in_api == rows != []
        content = client.get(f"/announcements/files/{DIVIDEND}/latest/{name}.xlsx").content
        header, *cells = CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_index(0).to_python()
        assert (header, len(cells)) == (list(rows[0]), len(rows))
    bank = read_file(client, DIVIDEND, "latest", "closing")[0]
    assert (bank["sector"], bank["listed_shares"], bank["free_float"]) == ("Banks", "998000000", "0.9")
    assert Decimal(bank["quantity"]) == Decimal(bank["listed_shares"]) * Decimal(bank["free_float"])
