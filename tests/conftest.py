import gc
from datetime import datetime

import pytest
from django.core.cache import cache
from django.core.management.commands import flush
from django.utils import translation

from reviews.core.clock import TOKYO
from reviews.core.models import User
from reviews.core.roles import Role
from tests.support.desk import TODAY, Office, office_tables
from tests.support.triggers import triggers_lifted
from tests.support.week import Week


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="fail the run if any test is skipped")
    parser.addoption("--lives", type=int, default=4, help="how many lives each office in tests/life lives")
    parser.addoption("--life-steps", type=int, default=4, help="the most steps in one of those lives")
    parser.addoption("--life-seed", type=int, default=1, help="the seed of those lives")


def pytest_collection_finish():
    """As the `indexdesk` command does, spare the collector everything that is loaded by now."""
    gc.freeze()
    gc.set_threshold(50_000)


def pytest_itemcollected(item):
    if {"db", "transactional_db"} & set(item.fixturenames) or item.get_closest_marker("django_db"):
        item.add_marker("database")


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(items):
    """The slow files start first, so that no worker is left alone with one at the end."""
    yield
    items.sort(key=lambda item: not (item.get_closest_marker("processes") and not item.get_closest_marker("database")))


def pytest_sessionfinish(session):
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if session.config.getoption("--no-skips") and reporter and reporter.stats.get("skipped"):
        session.exitstatus = pytest.ExitCode.TESTS_FAILED


@pytest.fixture(scope="session", autouse=True)
def _flush_past_the_triggers():
    """A transactional test ends by emptying every table, which the append-only ones would refuse."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(flush.Command, "handle", triggers_lifted()(flush.Command.handle))
        yield


@pytest.fixture(autouse=True)
def _fresh_process_state():
    yield
    cache.clear()
    translation.deactivate()


@pytest.fixture
def cast(db):
    """One account for each role, by the role's name."""
    users = {role.value: User.objects.create(username=role.value, email=f"{role}@example.com") for role in Role}
    for role, user in users.items():
        user.set_roles([role])
    return users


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


@pytest.fixture
def week(cast, time_machine):
    return Week(cast, time_machine)
