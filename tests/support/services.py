"""Servers that belong to the tests, each on a spare loopback port, so that a test may stop them."""

import os
import secrets
import shutil
import signal
import socket
import socketserver
import subprocess
import tempfile
import threading
from contextlib import contextmanager, suppress
from email import message_from_bytes, policy
from itertools import takewhile
from pathlib import Path
from urllib.parse import urlsplit

import psycopg
import pytest

from tests.support.site import free_port, wait_until


class Server:
    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()


class RedisServer(Server):
    """It keeps nothing, so a restart empties it. With `tls`, it signs its own `certificate` for 127.0.0.1."""

    def __init__(self, folder, *, tls=False, password=""):
        if not shutil.which("redis-server"):
            pytest.skip("redis-server is not installed")
        self.folder, self.port = folder, free_port()
        credentials = f":{password}@" if password else ""
        self.url = f"{'rediss' if tls else 'redis'}://{credentials}127.0.0.1:{self.port}/0"
        self.options = ["--requirepass", password, *(self._tls_options() if tls else ["--port", str(self.port)])]

    def _tls_options(self):
        self.certificate, key = Path(self.folder, "redis.pem"), Path(self.folder, "redis.key")
        request = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 1 -subj /CN=redis"
        names = ["-addext", "subjectAltName=IP:127.0.0.1"]
        subprocess.run(
            [*request.split(), *names, "-out", self.certificate, "-keyout", key], check=True, capture_output=True
        )
        files = ["--tls-cert-file", self.certificate, "--tls-key-file", key]
        return ["--port", "0", "--tls-port", str(self.port), "--tls-auth-clients", "no", *files]

    def start(self):
        command = ["redis-server", "--bind", "127.0.0.1", "--save", "", *self.options]
        self.process = subprocess.Popen(command, cwd=self.folder, stdout=subprocess.DEVNULL)
        wait_until(lambda: socket.create_connection(("127.0.0.1", self.port))).close()

    def stop(self):
        self.process.kill()
        self.process.wait()


class PostgresServer(Server):
    """A cluster of its own. Stopping it is a crash, from which it recovers on the next start."""

    def __init__(self):
        # Debian keeps the server's programs off the PATH.
        folders = [os.environ["PATH"], *map(str, sorted(Path("/usr/lib/postgresql").glob("*/bin"), reverse=True))]
        if not (initdb := shutil.which("initdb", path=os.pathsep.join(folders))):
            pytest.skip("PostgreSQL's initdb is not installed")
        self.programs, self.port = Path(initdb).parent, free_port()
        self.url = f"postgresql://postgres@127.0.0.1:{self.port}/postgres"

    def __enter__(self):
        # It refuses to run as root, and another user cannot reach pytest's folders.
        self.folder, self.owner = tempfile.mkdtemp(prefix="indexdesk-postgresql-"), None
        if os.getuid() == 0:
            self.owner = "nobody"
            shutil.chown(self.folder, self.owner)
        options = ("--no-sync", "--auth=trust", "--username=postgres", "--encoding=UTF8", "--locale=C")
        assert self._launch("initdb", *options).wait() == 0
        return super().__enter__()

    def __exit__(self, *_):
        self.stop()
        shutil.rmtree(self.folder)

    def start(self):
        def accepts_connections():
            with suppress(psycopg.OperationalError), psycopg.connect(self.url):
                return True

        options = (
            "--listen_addresses=127.0.0.1",
            "--unix_socket_directories=",
            "--fsync=off",
            "--log_min_messages=panic",
        )
        self.process = self._launch("postgres", f"--port={self.port}", *options)
        wait_until(accepts_connections)

    def stop(self):
        self.process.send_signal(signal.SIGQUIT)
        self.process.wait()

    @contextmanager
    def stopped(self):
        self.stop()
        try:
            yield
        finally:
            self.start()

    def _launch(self, program, *options):
        command = [self.programs / program, "-D", self.folder, *options]
        return subprocess.Popen(command, cwd=self.folder, user=self.owner, stdout=subprocess.DEVNULL)


class MailServer(Server):
    """Speaks SMTP and keeps what it is handed. It knows no `nobody@`, and asks to try `busy@` later.

    `answers` maps a word of a command, or END for the end of a mail, to the reply or to a function that gives it. The
    server hangs up after a 421 or an empty reply, and gives `when_full` once a connection has had its `most_mails`.
    """

    END = b"END OF DATA"

    def __init__(self):
        self.port, self.taken, self.greeting = free_port(), [], b"220 Ready\r\n"
        self.answers = {b"NOBODY@": b"550 No such user", b"BUSY@": b"451 Try later", b"QUIT": b"221 Bye"}
        self.most_mails, self.when_full, self.connections = None, b"421 Too many mails", 0
        self.url = f"smtp://127.0.0.1:{self.port}"

    def start(self):
        self.listener = _Listener(("127.0.0.1", self.port), _Conversation)
        self.listener.mail_server = self
        threading.Thread(target=self.listener.serve_forever, args=[0.01], daemon=True).start()

    def stop(self):
        self.listener.shutdown()
        self.listener.server_close()

    def mail_to(self, address):
        return [mail for mail in self.taken if mail["To"] == address]


class _Listener(socketserver.ThreadingTCPServer):
    allow_reuse_address = daemon_threads = True


class _Conversation(socketserver.StreamRequestHandler):
    def handle(self):
        self.owner, self.mails = self.server.mail_server, 0
        self.owner.connections += 1
        greeting = self.owner.greeting
        with suppress(ConnectionError):
            self.wfile.write(greeting)
            while greeting.startswith(b"220") and (line := self.rfile.readline()):
                if reply := self.answer(line.upper()):
                    self.wfile.write(reply + b"\r\n")
                if not reply or reply.startswith(b"421"):
                    return

    def answer(self, line):
        if line.startswith(b"MAIL") and self.mails == self.owner.most_mails:
            return self.owner.when_full
        if line.startswith(b"DATA"):
            self.wfile.write(b"354 Go on\r\n")
            text = b"".join(takewhile(b".\r\n".__ne__, self.rfile))
            self.owner.taken.append(message_from_bytes(text, policy=policy.default))
            line, self.mails = MailServer.END, self.mails + 1
        reply = next((reply for word, reply in self.owner.answers.items() if word in line), b"250 OK")
        return reply() if callable(reply) else reply


@contextmanager
def mail_server_for(settings):
    """A mail server that this process sends to."""
    with MailServer() as server:
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", server.port
        yield server


@contextmanager
def postgresql_database(server=None, template="template1"):
    """The address of a new database; by default, on the server that TEST_POSTGRESQL_URL or DATABASE_URL names."""
    server = server or os.environ.get("TEST_POSTGRESQL_URL") or os.environ.get("DATABASE_URL")
    if not server:
        pytest.skip("TEST_POSTGRESQL_URL does not name a PostgreSQL server")
    name = f"test_indexdesk_{secrets.token_hex(4)}"
    _execute(server, f"CREATE DATABASE {name} TEMPLATE {template}")
    if template != "template1":
        # Until a checkpoint, a crash would set the copy's sequences back.
        _execute(server, "CHECKPOINT")
    try:
        yield urlsplit(server)._replace(path=f"/{name}").geturl()
    finally:
        _execute(server, f"DROP DATABASE {name} WITH (FORCE)")


def _execute(server, statement):
    with psycopg.connect(server, autocommit=True) as connection:
        connection.execute(statement)
