from datetime import datetime

import pytest

from reviews.core.clock import TOKYO
from tests.support.desk import TODAY, Office, office_tables


@pytest.fixture
def office(cast, time_machine):
    time_machine.move_to(TODAY)
    office = Office(cast)
    office.load(**office_tables())
    return office


@pytest.fixture
def review(office):
    return office.calculated_review()


@pytest.fixture
def travel(time_machine):
    return lambda moment: time_machine.move_to(datetime.fromisoformat(moment).replace(tzinfo=TOKYO))
