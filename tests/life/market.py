"""A market of 60 stocks, on which a day of the whole desk is cheap enough to live thousands of times.

An edition scales the Nikkei 225 down to `SIZE` constituents. A stock's code is 1000 plus its rank for liquidity, and
every third is a bank. Each review has something to do: to add `CLIMBER`, delete `LAGGARD` and cap `HEAVY`, or to
replace a bank that has shrunk.
"""

from datetime import date
from decimal import Decimal

from tests.support.desk import code

SIZE = 24
SMALL_225 = {"size": SIZE, "group_size": 48, "top_rank": 8}
RANKS = range(1, 61)
BANKS = [code(rank) for rank in RANKS[1::3]]
HEAVY, CLIMBER, LAGGARD = code(3), code(6), code(55)
# Stories fall on few stocks, so that they collide: constituents, those that a review moves, and the next in line.
CAST = (HEAVY, code(4), CLIMBER, LAGGARD, code(25), code(27), *BANKS[:2], *BANKS[8:11], *BANKS[14:16])
# The take-over and the first morning, shortly before a review of the 225, Banks High Dividend and the Bank Top 10.
SEASONS = {
    "spring": (date(2026, 1, 30), date(2026, 3, 5)),
    "summer": (date(2026, 6, 30), date(2026, 7, 13)),
    "autumn": (date(2026, 10, 30), date(2026, 11, 5)),
}
# A replacement in the 225 is chosen on the prices of the latest of these.
BASE_DATES = (date(2026, 1, 30), date(2026, 7, 31))
_INDUSTRIES = [("Electric Machinery", "3650"), ("Banking", "7050"), ("Foods", "3050")]


def first_prices():
    return {code(rank): Decimal(1000) for rank in RANKS} | {HEAVY: Decimal(4000)}


def price_row(day, stock, close):
    value = max(1, 2000 - int(stock)) * 10**7
    return {"date": day, "code": stock, "close": close, "high": close * 2, "low": close / 2, "value": value}


def starting_tables(opening):
    shares = {code(rank): (1000 - rank) * 10**6 for rank in RANKS} | {BANKS[9]: 500 * 10**6}
    members = {
        "nikkei225": {code(rank): 1 for rank in RANKS[:SIZE] if code(rank) != CLIMBER} | {LAGGARD: 1},
        "bank-top10": dict.fromkeys(BANKS[:10], 10**9),
        "banks-high-dividend": dict.fromkeys(BANKS[:15], 1),
    }
    at_1000 = {"date": opening, "level": 1000, "total_return": 1000}
    return {
        "securities": [_security(rank) for rank in RANKS],
        "shares": [{"date": "2020-01-06", "code": stock, "shares": count} for stock, count in shares.items()],
        "dividends": [
            {"code": bank, "record_date": "2026-03-31", "total": (30 + place % 7) * 10**9, "announced_on": "2026-01-09"}
            for place, bank in enumerate(BANKS)
        ],
        "openings": [
            {"index": "nikkei225", "date": opening, "divisor": 1, "total_return": 50000, "net_total_return": 40000},
            {"index": "bank-top10", "date": opening, "divisor": 10**9},
            {"index": "banks-high-dividend", **at_1000},
            {"index": "ex-financials", **at_1000},
        ],
        "constituents": [
            {"index": slug, "date": opening, "code": stock, "factor": factor}
            for slug, holdings in members.items()
            for stock, factor in holdings.items()
        ],
    }


def _security(rank):
    industry, sector = _INDUSTRIES[(rank - 1) % len(_INDUSTRIES)]
    return {
        "date": "2020-01-06",
        "code": code(rank),
        "name": f"Company {rank}",
        "name_ja": f"会社{rank}",
        "market": "prime",
        "nikkei_industry": industry,
        "tse_sector": sector,
        "topix": "yes",
    }
