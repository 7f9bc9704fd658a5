import shutil
from contextlib import contextmanager

import pytest

from reviews.core import broker
from tests.faults import databases
from tests.faults.rig import LEASE, Rig
from tests.support.services import MailServer, PostgresServer, RedisServer, postgresql_database

pytest.register_assert_rewrite("tests.faults.work")


@pytest.fixture(scope="session")
def postgresql():
    with PostgresServer() as server:
        yield server


@pytest.fixture(scope="session")
def prepared_sqlite(tmp_path_factory, django_db_blocker):
    folder = tmp_path_factory.mktemp("prepared")
    with django_db_blocker.unblock():
        databases.prepare(databases.sqlite_url(folder), folder)
    return folder / "indexdesk.sqlite3"


@pytest.fixture(scope="session")
def prepared_postgresql(tmp_path_factory, django_db_blocker, postgresql):
    with postgresql_database(postgresql.url) as url:
        with django_db_blocker.unblock():
            databases.prepare(url, tmp_path_factory.mktemp("prepared"))
        yield url.rpartition("/")[2]


@pytest.fixture
def mail():
    with MailServer() as server:
        yield server


@pytest.fixture
def joined(django_db_blocker, monkeypatch, settings):
    """Makes the test's process one more of a site's, with its database, broker and clock."""

    @contextmanager
    def join(rig, database_url):
        rig.clock.install(monkeypatch.setattr)
        monkeypatch.setattr(broker, "celery_app", rig.celery_app)
        settings.JOB_LEASE_SECONDS = LEASE.total_seconds()
        with django_db_blocker.unblock(), databases.connected_to(database_url), rig:
            yield rig

    return join


@pytest.fixture
def on_sqlite(tmp_path, mail, joined, prepared_sqlite):
    """A copy of the prepared office, on SQLite and the embedded broker. No process runs yet."""
    rig = Rig(tmp_path, mail)
    shutil.copy(prepared_sqlite, rig.home)
    with joined(rig, databases.sqlite_url(rig.home)):
        yield rig


@pytest.fixture
def on_postgresql(tmp_path, mail, joined, postgresql, prepared_postgresql):
    """The same on PostgreSQL and Redis."""
    with (
        RedisServer(tmp_path) as redis,
        postgresql_database(postgresql.url, template=prepared_postgresql) as url,
        joined(Rig(tmp_path, mail, redis, DATABASE_URL=url), url) as rig,
    ):
        yield rig


@pytest.fixture(params=["sqlite", "postgresql"])
def on_either(request):
    return request.getfixturevalue(f"on_{request.param}")
