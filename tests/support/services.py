"""A Redis server and a PostgreSQL database that belong to one test."""

import os
import secrets
import shutil
import socket
import subprocess
from contextlib import contextmanager
from urllib.parse import urlsplit

import psycopg
import pytest

from tests.support.site import free_port, wait_until


class RedisServer:
    """On a spare loopback port. It keeps nothing, so a restart empties it."""

    def __init__(self, folder):
        if not shutil.which("redis-server"):
            pytest.skip("redis-server is not installed")
        self.folder, self.port = folder, free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()

    def start(self):
        command = ["redis-server", "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]
        self.process = subprocess.Popen(command, cwd=self.folder, stdout=subprocess.DEVNULL)
        wait_until(lambda: socket.create_connection(("127.0.0.1", self.port))).close()

    def stop(self):
        self.process.kill()
        self.process.wait()


@contextmanager
def postgresql_database():
    """The address of a new database on the server that TEST_POSTGRESQL_URL or DATABASE_URL names."""
    server = os.environ.get("TEST_POSTGRESQL_URL") or os.environ.get("DATABASE_URL")
    if not server:
        pytest.skip("TEST_POSTGRESQL_URL does not name a PostgreSQL server")
    name = f"test_indexdesk_{secrets.token_hex(4)}"
    with psycopg.connect(server, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
        try:
            yield urlsplit(server)._replace(path=f"/{name}").geturl()
        finally:
            connection.execute(f"DROP DATABASE {name} WITH (FORCE)")
