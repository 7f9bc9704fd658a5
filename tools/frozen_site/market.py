"""A market just large enough for a review of the Nikkei 225. A stock's code is 1000 plus its rank for liquidity."""

from datetime import date

Rows = list[dict[str, object]]

OPENING = date(2026, 1, 30)
RANKS = range(1, 461)
_INDUSTRIES = (("Foods", "3050"), ("Banking", "7050"), ("Electric Machinery", "3650"), ("Chemicals", "3200"))


def code(rank: int) -> str:
    return str(1000 + rank)


def takeover() -> dict[str, Rows]:
    """The 225 lacks the tenth stock and holds the last, which its review puts right."""
    members = [rank for rank in RANKS[:225] if rank != 10] + [RANKS[-1]]
    banks = RANKS[1::4][:10]
    return {
        "securities": [_security(rank) for rank in RANKS],
        "shares": [{"date": "2020-01-06", "code": code(rank), "shares": (1000 - rank) * 10**6} for rank in RANKS],
        "prices": prices(date(2026, 1, 29), OPENING),
        "dividends": [{"code": code(1), "record_date": "2026-02-04", "estimate": "12.5", "announced_on": "2026-01-09"}],
        "openings": [
            {"index": "nikkei225", "date": OPENING, "divisor": "6.12345678", "total_return": "60000"},
            {"index": "bank-top10", "date": OPENING, "divisor": "1000000000"},
            {"index": "ex-financials", "date": OPENING, "level": "1000"},
        ],
        "constituents": [
            *({"index": "nikkei225", "date": OPENING, "code": code(rank), "factor": 1} for rank in members),
            *({"index": "bank-top10", "date": OPENING, "code": code(rank), "factor": 10**9} for rank in banks),
        ],
    }


def prices(*days: date) -> Rows:
    closes = ((day, rank, 1000 + rank + day.toordinal() % 7) for day in days for rank in RANKS)
    return [
        {"date": day, "code": code(rank), "high": close + 10, "low": close - 10, "close": close, "value": _value(rank)}
        for day, rank, close in closes
    ]


def _value(rank: int) -> int:
    return (1000 - rank) * 10**7


def _security(rank: int) -> dict[str, object]:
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
