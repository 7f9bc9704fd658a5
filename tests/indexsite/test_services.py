"""PostgreSQL, Redis and the platform, as a site may find them."""

import sqlite3
import subprocess
import sys
from contextlib import closing, suppress
from urllib.parse import quote, urlsplit

import psycopg
import pytest
from celery import Celery
from django.db.utils import ConnectionHandler

from calculation.messages import Refusal
from indexsite import addresses
from reviews.core import broker
from reviews.core.processes import serving
from reviews.core.wording import say
from tests.support.services import RedisServer, postgresql_database
from tests.support.site import ROOT, Site, free_port, wait_until


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("", {}),
        ("options=" + quote("-c statement_timeout=5min"), {"statement_timeout": "5min"}),
        ("options=" + quote("-c tcp_keepalives_idle=20"), {"tcp_keepalives_idle": "20"}),
        ("options=" + quote("-c default_transaction_isolation=serializable") + "&isolation_level=4", {}),
        ("currentSchema=desk", {"search_path": "desk"}),
    ],
)
def test_postgresql_keeps_the_isolation_level_and_keepalives(strict_database, django_db_blocker, query, expected):
    url = urlsplit(strict_database)._replace(query=query).geturl()
    usual = {"transaction_isolation": "read committed", "tcp_keepalives_idle": "15", "tcp_keepalives_count": "3"}
    expected = usual | expected
    connection = ConnectionHandler({"default": addresses.postgresql_settings(url)})["default"]

    with django_db_blocker.unblock(), closing(connection):
        for autocommit in (True, False):
            connection.set_autocommit(autocommit)
            assert {name: connection.cursor().execute(f"SHOW {name}").fetchone()[0] for name in expected} == expected


@pytest.fixture(scope="module")
def strict_database():
    with postgresql_database() as url:
        with psycopg.connect(url, autocommit=True) as connection:
            name = connection.info.dbname
            connection.execute(f"ALTER DATABASE {name} SET default_transaction_isolation = 'serializable'")
        yield url


@pytest.mark.parametrize(
    ("read", "url", "cause"),
    [
        (addresses.redis_url, "localhost:6379", "must start with redis://"),
        (addresses.redis_url, "unix:///run/redis.sock", "must start with redis://"),
        (addresses.redis_url, "redis://:se/cret@localhost/0", "percent-encode"),
        (addresses.redis_url, "redis://localhost:99999/0", "no valid host and port"),
        (addresses.redis_url, "redis://localhost/desk", "database by number"),
        (addresses.redis_url, "redis://localhost/0?socket_timeout=5", "cannot take the option socket_timeout"),
        (addresses.redis_url, "rediss://localhost/0?ssl_cert_reqs=no", "must be required or none"),
        (addresses.redis_url, "rediss://localhost/0?ssl_ca_certs=/no/ca.pem", "does not exist"),
        (addresses.postgresql_settings, "postgresql://desk:se/cret@localhost/desk", "percent-encode"),
        (addresses.postgresql_settings, "mysql://localhost/desk", "must start with postgresql://"),
        (addresses.mail_server, "smtp://desk:se#cret@localhost", "percent-encode"),
        (addresses.mail_server, "smtp://", "name a host"),
    ],
)
def test_an_address_that_cannot_work_is_refused_without_its_password(read, url, cause):
    with pytest.raises(SystemExit, match=cause) as refusal:
        read(url)

    assert "cret" not in str(refusal.value)


@pytest.mark.parametrize(
    "url", ["redis://localhost", "redis://:a%2Fb@localhost:6380/2", "redis+socket:///run/redis.sock?virtual_host=1"]
)
def test_an_address_without_tls_is_left_as_it_is(url):
    assert addresses.redis_url(url) == url


@pytest.fixture(scope="module")
def redis(tmp_path_factory):
    with RedisServer(tmp_path_factory.mktemp("redis"), tls=True, password="sesame") as server:
        yield server


@pytest.fixture
def use_redis(settings, monkeypatch):
    def use(url):
        settings.CELERY_BROKER_URL = addresses.redis_url(url)
        app = Celery(set_as_current=False, broker=settings.CELERY_BROKER_URL, fixups=[])
        monkeypatch.setattr(broker, "celery_app", lambda: app)

    return use


@pytest.mark.parametrize("query", ["ssl_ca_certs={certificate}", "ssl_cert_reqs=none"])
def test_redis_over_tls_works_with_its_authority_named_or_unverified_by_choice(redis, use_redis, query):
    use_redis(f"{redis.url}?{query.format(certificate=redis.certificate)}")

    broker.require_usable()

    assert broker.ring(1)


@pytest.mark.parametrize(
    ("url", "cause"),
    [
        ("rediss://:sesame@127.0.0.1:{port}/0", "certificate verify failed"),
        ("rediss://:sesame@localhost:{port}/0?ssl_ca_certs={certificate}", "not valid for 'localhost'"),
        ("rediss://:wrong@127.0.0.1:{port}/0?ssl_ca_certs={certificate}", "password"),
        ("rediss://:sesame@127.0.0.1:{port}/99?ssl_ca_certs={certificate}", "DB index"),
    ],
)
def test_a_redis_that_will_never_let_the_site_in_is_refused_at_the_start(redis, use_redis, monkeypatch, url, cause):
    use_redis(url.format(port=redis.port, certificate=redis.certificate))
    monkeypatch.setattr(serving, "stop_signal", lambda: pytest.fail("The site started."))

    with pytest.raises(Refusal) as refusal:
        serving.serve(free_port())

    assert cause in say(refusal.value.message)
    assert not broker.ring(1)


def test_a_redis_that_is_down_stops_no_start(tmp_path, use_redis):
    with RedisServer(tmp_path) as server:
        use_redis(server.url)

    broker.require_usable()

    assert not broker.ring(1)


@pytest.mark.processes
def test_a_worker_whose_processes_are_spawned_is_seen_and_runs_jobs(tmp_path):
    start = (
        "import billiard; billiard.set_start_method('spawn')\n"
        "from indexsite.cli import main, start_django\n"
        "import os; os.environ['DJANGO_SETTINGS_MODULE'] = 'indexsite.settings'; start_django()\n"
        "from reviews.core import jobs, schema; from reviews.announcements.mail import outbox\n"
        "schema.ensure_current(); jobs.enqueue(outbox.send_mail); main()"
    )
    with Site(tmp_path, PYTHONPATH=str(ROOT)) as site:
        site.command = [sys.executable, "-c", start]
        worker = site.spawn("worker", "--processes=1")

        def first(query):
            assert worker.poll() is None
            file = f"file:{site.home}/indexdesk.sqlite3?mode=ro"
            with suppress(sqlite3.OperationalError), closing(sqlite3.connect(file, uri=True)) as database:
                return database.execute(query).fetchone()

        (process,) = wait_until(lambda: first("SELECT process FROM core_heartbeat WHERE kind = 'worker'"), 180)
        wait_until(lambda: first("SELECT 1 FROM core_job WHERE state = 'done'"))

        command = subprocess.check_output(["ps", "-ww", "-o", "args=", "-p", process.rpartition(":")[2]], text=True)
        assert "billiard.spawn" in command
        assert site.output() == ""


def test_on_windows_one_line_points_to_wsl():
    start = "import sys; sys.modules['fcntl'] = None; from indexsite.cli import main; sys.platform = 'win32'; main()"

    done = subprocess.run([sys.executable, "-c", start, "demo"], cwd=ROOT, capture_output=True, text=True)

    (line,) = done.stderr.splitlines()
    assert (done.returncode, done.stdout) == (1, "")
    assert "WSL" in line
