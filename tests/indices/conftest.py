from datetime import datetime

import pytest
import time_machine

from reviews.core.clock import TOKYO
from reviews.market.loading import import_tables

INDUSTRIES = ["Electric Machinery", "Banking", "Foods", "Steel", "Machinery", "Gas", "Communications"]
CODES = [str(code) for code in range(1001, 1015)]


@pytest.fixture(autouse=True)
def _in_august():
    with time_machine.travel(datetime(2026, 8, 3, 10, tzinfo=TOKYO)):
        yield


@pytest.fixture
def market(db):
    """Fourteen stocks, two to an industry and most liquid first. The Nikkei 225 holds the first six and 1008."""
    import_tables(
        securities=[
            {
                "date": "2020-01-06",
                "code": code,
                "name": f"Stock {code}",
                "market": "prime",
                "nikkei_industry": industry,
            }
            for code, industry in zip(CODES, INDUSTRIES * 2, strict=True)
        ],
        prices=[
            {"date": day, "code": code, "high": 1010, "low": 990, "close": 1000, "value": 10**9 // place}
            for day in ("2026-01-30", "2026-07-31")
            for place, code in enumerate(CODES, 1)
        ],
        openings=[{"index": "nikkei225", "date": "2026-01-30", "divisor": "1"}],
        constituents=[
            {"index": "nikkei225", "date": "2026-01-30", "code": code, "factor": "2" if code == "1008" else "1"}
            for code in [*CODES[:6], "1008"]
        ],
    )
