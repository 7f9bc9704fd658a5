"""Thirteen banks, largest first. The Bank Top 10's October 2025 review adds `RISER` and deletes `FALLER`."""

from datetime import date, datetime

from reviews.core.clock import TOKYO

BASE_DATE = date(2025, 10, 31)
ANNOUNCED = datetime(2025, 11, 10, 10, tzinfo=TOKYO)
BANKS = [*map(str, range(8301, 8313)), "831A"]
RISER, FALLER = BANKS[0], BANKS[-1]


def bank_tables():
    listed = {"date": "2020-01-06", "market": "prime", "nikkei_industry": "Banking", "tse_sector": "7050"}
    return {
        "securities": [{**listed, "code": code, "name": f"=Bank {code}", "topix": "yes"} for code in BANKS],
        "shares": [
            {"date": "2020-01-06", "code": code, "shares": (30 - rank) * 10**8} for rank, code in enumerate(BANKS)
        ],
        "prices": [
            {"date": day, "code": code, "close": "1000.1", "value": 123_456_789_012}
            for day in ("2025-09-30", BASE_DATE)
            for code in BANKS
            if (day, code) != ("2025-09-30", RISER)
        ],
        "openings": [{"index": "bank-top10", "date": BASE_DATE, "divisor": "1234567890.123456789"}],
        "constituents": [
            {"index": "bank-top10", "date": BASE_DATE, "code": code, "factor": 10**9} for code in [*BANKS[1:10], FALLER]
        ],
    }
