import pytest

from reviews.demo.generator.market import SMALL, generate


@pytest.fixture(scope="session")
def market():
    return generate(SMALL)
