"""Prices as yfinance and pandas save them."""

from datetime import date

import pandas as pd
import pytest

from tests.market.reading.support import asked, column, read, rows, warnings, workbook

DAY = date(2026, 3, 30)
FIRST = {"date": DAY, "code": "7203", "close": 594.4, "volume": 8}
SECOND = {"date": DAY, "code": "285A", "close": 7, "volume": 9}
FIGURES = "2026-03-30,594.4000244140625,7,8,9\n"
ONE = pd.DataFrame({"Close": [594.4], "Volume": [8]}, pd.DatetimeIndex([DAY], name="Date"))
BOTH = pd.DataFrame(
    [[594.4, 7, 8, 9]], ONE.index, pd.MultiIndex.from_product([["Close", "Volume"], ["7203.T", "285A.T"]])
)


@pytest.mark.parametrize(
    "content",
    [
        f"Price,Close,Close,Volume,Volume\nTicker,7203.T,285A.T,7203.T,285A.T\nDate,,,,\n{FIGURES}",
        f"Ticker,7203.T,285A.T,7203.T,285A.T,\nPrice,Close,Close,Volume,Volume,\nDate,,,,,\n{FIGURES[:-1]},\n",
        f"Date,Close_7203.T,Close_285A.T,7203.T Volume,285A.T Volume\n{FIGURES}",
        BOTH.to_csv(),
        BOTH.reset_index().to_csv(index=False),
        BOTH.to_parquet(),
        workbook(S=[["", "Close", "", "Volume"], ["", *["7203.T", "285A.T"] * 2], ["Date"], [DAY, 594.4, 7, 8, 9]]),
    ],
    ids=["stacked", "by ticker", "flattened", "unlabelled", "index reset", "parquet", "merged cells"],
)
def test_one_file_can_hold_several_tickers(content):
    reading = read(content)
    assert rows(reading) == [FIRST, SECOND]
    assert "adjusted" in warnings(reading)


@pytest.mark.parametrize(
    "content",
    [
        ONE.rename_axis(None).to_csv(),
        ONE.rename_axis("Price").to_csv(),
        ONE.rename_axis(None).to_parquet(),
        ONE.tz_localize("Asia/Tokyo").to_parquet(),
        *(ONE.reset_index().to_json(orient=each, date_format="iso") for each in ("columns", "split", "table")),
    ],
    ids=["unnamed", "labelled Price", "unnamed in parquet", "zoned", "json columns", "json split", "json table"],
)
def test_a_frame_of_one_stock_is_read_however_it_was_saved(content):
    assert rows(read(content, "7203.T")) == [FIRST]


def test_a_column_for_each_stock_needs_to_be_told_its_figure():
    text = "Date,7203,285A\n2026-03-30,594.4,7\n"
    assert asked(read(text)) == ["figure"]
    assert column(read(text, figure="close"), "close") == [594.4, 7]


def test_an_index_among_the_tickers_is_left_out():
    reading = read("Price,Close,Close\nTicker,7203.T,^N225\nDate,,\n2026-03-30,5,50000\n")
    assert column(reading, "code") == ["7203"]
    assert "“^N225” is left out" in warnings(reading)


def test_a_download_that_found_nothing_only_draws_a_warning():
    reading = read("Price,Close,Volume\nTicker,7203.T,7203.T\nDate,,\n")
    assert rows(reading) == []
    assert "no rows" in warnings(reading)


def test_weekly_bars_draw_a_warning():
    text = "Date,High,Low,Close\n" + "".join(f"2026-01-{day:02},2,1,2\n" for day in (5, 13, 19, 26))
    assert "weekly or monthly bars" in warnings(read(text, "7203.csv"))
