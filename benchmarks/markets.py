"""Writes the benchmarks' data: `python -m benchmarks.markets story|plain STOCKS DAYS FOLDER`."""

import sys
from datetime import date
from decimal import Decimal
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet

from benchmarks.sizes import BASE_VALUE, LEVELS_INDEX
from calculation.holdings import Opening
from calculation.records import Classification, Market, ShareRecord
from reviews.demo.generator.companies import Company, invent_companies
from reviews.demo.generator.dates import CALENDAR, FIRST_DAY, PAST_BASE_DATE
from reviews.demo.generator.delivery import Delivery
from reviews.demo.generator.market import SEED, Size, generate
from reviews.demo.generator.story import Record
from reviews.demo.generator.trading import Trading
from reviews.demo.generator.walks import daily_bars, walk_prices, walk_values

_SERVICES = "9050"


def write_story(stocks: int, days: int, folder: Path) -> None:
    """The demo's market, up to the base date of a Nikkei 225 review."""
    since = max(FIRST_DAY, CALENDAR.before(PAST_BASE_DATE, days - 1))
    generate(Size(stocks, since)).delivery(PAST_BASE_DATE).write_csv(folder)


def write_plain(stocks: int, days: int, folder: Path) -> None:
    """A market in which nothing happens but trading, and every stock is in one cap-weighted index."""
    rng = np.random.default_rng(SEED)
    companies = invent_companies(stocks, rng)[:stocks]
    span = CALENDAR.business_days(FIRST_DAY, CALENDAR.after(FIRST_DAY, days - 1))
    bars = daily_bars(walk_prices(companies, days, 0, rng), walk_values(companies, days, rng), rng)
    trading = Trading(span, [company.code for company in companies], bars, np.ones((days, stocks), dtype=bool))
    prices = trading.table(date.min, date.max)
    records: list[Record] = []
    for each in companies:
        records += [
            Classification(FIRST_DAY, each.code, each.name, market=Market.PRIME, tse_sector=_SERVICES, topix=True),
            ShareRecord(FIRST_DAY, each.code, Decimal(each.shares), Decimal(str(each.free_float))),
        ]
    Delivery(records, prices, {LEVELS_INDEX: Opening(FIRST_DAY, level=Decimal(BASE_VALUE))}).write_csv(folder)
    _write_for_beacon(companies, prices, folder.with_suffix(".parquet"))


def _write_for_beacon(companies: list[Company], prices: pa.Table, path: Path) -> None:
    by_code = sorted(companies, key=lambda company: company.code)
    days = prices.num_rows // len(companies)
    columns = {
        "IDENTIFIER": prices["code"],
        "DATE": prices["date"].cast(pa.timestamp("ns")),
        "CLOSE": prices["close"].cast(pa.float64()),
        "SHARES_OUTSTANDING": np.tile([company.shares for company in by_code], days),
        "FREE_FLOAT": np.tile([company.free_float for company in by_code], days),
    }
    pyarrow.parquet.write_table(pa.table(columns), path)


if __name__ == "__main__":
    kind, stock_count, day_count, destination = sys.argv[1:]
    {"story": write_story, "plain": write_plain}[kind](int(stock_count), int(day_count), Path(destination))
