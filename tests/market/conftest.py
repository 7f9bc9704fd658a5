import pytest

from reviews.market.loading import import_tables
from tests.market.helpers import SECURITIES


@pytest.fixture
def securities(db):
    return import_tables(securities=SECURITIES)


@pytest.fixture
def staff(cast):
    return cast["staff"]


@pytest.fixture
def as_staff(client, staff):
    client.force_login(staff)
    return client
