"""Jobs through real Redis and PostgreSQL."""

import os
import signal
import sys
import time
from pathlib import Path

import psycopg
import pytest

from tests.support.services import RedisServer, postgresql_database
from tests.support.site import ROOT, Site, wait_until

pytestmark = pytest.mark.processes

LEASE = 1


@pytest.fixture(scope="module")
def redis(tmp_path_factory):
    with RedisServer(tmp_path_factory.mktemp("redis")) as server:
        yield server


@pytest.fixture(scope="module")
def database():
    with postgresql_database() as url:
        yield url


@pytest.fixture(scope="module")
def site(tmp_path_factory, redis, database):
    """A worker and two schedulers, started at the same moment on an empty database."""
    environment = {"DATABASE_URL": database, "REDIS_URL": redis.url, "INDEXDESK_LEASE_SECONDS": str(LEASE)}
    with Site(tmp_path_factory.mktemp("site"), PYTHONPATH=str(ROOT), **environment) as site:
        site.command = [sys.executable, str(Path(__file__).with_name("with_probe.py"))]
        site.spawn("worker", "--processes=1")
        site.spawn("scheduler")
        site.spawn("scheduler")
        yield site


class Probe:
    def __init__(self, site, database):
        self.site, self.database = site, database
        for name in ("go", "starts"):
            (site.home / name).unlink(missing_ok=True)

    def enqueue(self):
        self.pk = self.site.python("import __main__ as m; print(m.jobs.enqueue(m.probe).pk)")

    def starts(self):
        return (self.site.home / "starts").read_text().split()

    def query(self, sql):
        with psycopg.connect(self.database) as connection:
            return connection.execute(sql).fetchone()[0]

    def finish(self):
        (self.site.home / "go").touch()
        wait_until(lambda: self.query(f"SELECT state FROM core_job WHERE id = {self.pk}") == "done")


@pytest.fixture
def probe(site, database):
    return Probe(site, database)


def test_a_job_whose_worker_is_killed_is_finished_by_the_next(probe):
    probe.enqueue()
    wait_until(probe.starts)
    worker = wait_until(lambda: probe.query("SELECT max(process) FROM core_heartbeat WHERE kind = 'worker'"))

    os.kill(int(worker.rpartition(":")[2]), signal.SIGKILL)
    probe.finish()

    assert probe.starts() == ["1", "2"]


def test_a_job_queued_while_redis_is_down_runs_once_it_is_back_empty(probe, redis):
    redis.stop()
    probe.enqueue()

    redis.start()
    probe.finish()

    assert probe.starts() == ["1"]


def test_a_long_job_keeps_its_lease_though_every_connection_is_cut(probe):
    probe.enqueue()
    wait_until(probe.starts)

    cut = probe.query(
        "SELECT count(pg_terminate_backend(pid)) FROM pg_stat_activity "
        "WHERE datname = current_database() AND pid <> pg_backend_pid()"
    )
    time.sleep(3 * LEASE)
    probe.finish()

    assert cut >= 3
    assert probe.starts() == ["1"]
    assert probe.query("SELECT count(*) FROM core_heartbeat WHERE kind = 'scheduler'") == 2
