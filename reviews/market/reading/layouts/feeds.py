"""Price files from yfinance and other vendors."""

from dataclasses import replace

from calculation.messages import message
from reviews.market.reading.cells.text import folded
from reviews.market.reading.columns import Column, Form
from reviews.market.reading.headings import Header
from reviews.market.reading.layouts.layout import Layout
from reviews.market.reading.layouts.own import own_columns
from reviews.market.reading.schema import Kind

VENDOR_PRICES = Layout(
    message("Prices of one stock or one day"), Kind.PRICES, own_columns(Kind.PRICES), "date|code close", is_feed=True
)
YAHOO_PRICES = replace(
    VENDOR_PRICES,
    label=message("Prices from Yahoo Finance (yfinance)"),
    columns=(
        *(each.headed("close|adj close") if each.name == "close" else each for each in VENDOR_PRICES.columns),
        Column("yahoo", message("Adjusted close"), Form.TEXT, "adj close|stock splits"),
    ),
    marks="date close yahoo",
    is_adjusted=True,
)


def stacked_headers(head: list[list[str]]) -> dict[str, Header]:
    """yfinance heads its columns with a `Price` row and a `Ticker` row. This gives each ticker a plain header."""
    rows = {folded(row[0]): number for number, row in enumerate(head[:12]) if len(row) > 1}
    if not {"price", "ticker"} <= rows.keys():
        return {}
    fields, tickers = head[rows["price"]][1:], [cell.strip() for cell in head[rows["ticker"]][1:]]
    if len(fields) != len(tickers):
        return {}
    last = max(rows["price"], rows["ticker"])
    if rows.get("date") == last + 1 and len(head[last + 1]) == len(fields) + 1:
        last += 1
    return {
        ticker: Header(
            last, ("Date", *(field if each == ticker else "" for field, each in zip(fields, tickers, strict=True)))
        )
        for ticker in dict.fromkeys(filter(None, tickers))
    }
