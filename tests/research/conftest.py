import pytest

from tests.support.desk import INDUSTRIES, code

# Non-constituents that move from Technology to Financials.
NOW_BANKS = [code(rank) for rank in range(229, 289, 6)]


@pytest.fixture
def member(client, cast):
    """A committee member's browser."""
    client.force_login(cast["committee"])
    return client


@pytest.fixture
def lopsided(office):
    """A review in which Technology has too many constituents and Financials too few, by more than the limit."""
    banking = INDUSTRIES[1][0]
    office.load(securities=[{"date": "2025-01-06", "code": stock, "nikkei_industry": banking} for stock in NOW_BANKS])
    return office.calculated_review()
