"""Price files from yfinance and other vendors."""

from dataclasses import replace

from calculation.messages import message
from reviews.market.reading.columns import Column, Form
from reviews.market.reading.layouts.layout import Layout
from reviews.market.reading.layouts.own import own_columns
from reviews.market.reading.schema import Kind

VENDOR_PRICES = Layout(
    message("Prices of one stock or one day"),
    Kind.PRICES,
    own_columns(Kind.PRICES),
    "date|code close",
    is_feed=True,
    is_general=True,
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
