import pytest

from reviews.demo.generator.market import SMALL, generate


@pytest.fixture(scope="session")
def market():
    return generate(SMALL)


@pytest.fixture
def demo_folder(settings, tmp_path):
    settings.DEMO, settings.DEMO_CLOCK_FILE = True, tmp_path / "demo-clock"
    settings.DEMO_CLOCK_FILE.touch()
