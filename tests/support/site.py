"""A real site for a test: its own folder, port and processes.

with Site(tmp_path) as site:
    site.add_accounts()
    site.run("import", folder)
    site.start()
    ... site.url ...
"""

import json
import os
import signal
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PASSWORD = "a long test password"
# Without cached bytecode, each process would compile the whole project again.
_NOT_INHERITED = {"DATABASE_URL", "REDIS_URL", "DJANGO_SETTINGS_MODULE", "PYTHONDONTWRITEBYTECODE"}


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def wait_until(condition, seconds=60):
    """The condition's first true value. Refused connections count as "not yet"."""
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        with suppress(OSError):
            if value := condition():
                return value
        time.sleep(0.1)
    raise AssertionError(f"Still waiting after {seconds} s for {condition.__name__}")


class Site:
    """On SQLite and the embedded broker, unless `environment` has DATABASE_URL or REDIS_URL."""

    def __init__(self, folder, *, demo_clock=None, **environment):
        self.home = Path(folder, "home")
        self.home.mkdir(parents=True, exist_ok=True)
        self.log = Path(folder, "site.log")
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.processes = []
        inherited = {
            name: value
            for name, value in os.environ.items()
            if not name.startswith("INDEXDESK_") and name not in _NOT_INHERITED
        }
        own = {"INDEXDESK_HOME": str(self.home), "INDEXDESK_URL": self.url, "INDEXDESK_SWEEP_SECONDS": "0.5"}
        self.environment = inherited | own | {"INDEXDESK_LOG_DETAILS": "1"} | environment
        self.command = [sys.executable, str(ROOT / "manage.py")]
        if demo_clock:
            self.set_clock(demo_clock)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()
        # pytest shows this when the test fails.
        sys.stdout.write(self.output())

    def set_clock(self, moment):
        """Make this a demo folder whose clock runs on from an aware datetime."""
        draft = self.home / "demo-clock.new"
        draft.write_text(str((moment - datetime.now(UTC)).total_seconds()))
        draft.replace(self.home / "demo-clock")

    def run(self, *words, check=True, stdin=""):
        command = [*self.command, *map(str, words)]
        done = subprocess.run(command, env=self.environment, input=stdin, capture_output=True, text=True, timeout=300)
        assert not check or done.returncode == 0, done.stderr
        return done

    def python(self, code):
        """Run code against the site's database, and return what it prints."""
        prelude = "from reviews.core import schema; schema.ensure_current()\n"
        return self.run("shell", "--no-imports", "--command", prelude + code).stdout.strip()

    def add_accounts(self, **roles_by_name):
        """Accounts with PASSWORD, as in `second=["approver"]`. By default one for each role, named after it."""
        self.python(
            "from django.contrib.auth.hashers import PBKDF2PasswordHasher\n"
            "from reviews.core.models import User\n"
            "from reviews.core.roles import Role\n"
            f"password = PBKDF2PasswordHasher().encode({PASSWORD!r}, 's' * 22)\n"
            f"for name, roles in ({roles_by_name!r} or {{role: [role] for role in Role.values}}).items():\n"
            "    User.objects.create(username=name, email=f'{name}@example.com', password=password).set_roles(roles)"
        )

    def spawn(self, *words):
        """Start a command such as `worker`, in a process group of its own."""
        with self.log.open("a") as log:
            process = subprocess.Popen(
                [*self.command, *map(str, words)],
                env=self.environment,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )
        self.processes.append(process)
        return process

    def start(self, command="serve"):
        """Start `serve` or `demo`, and wait for the web server, the worker and the scheduler."""
        process = self.spawn(command, "--port", self.port)

        def healthy():
            assert process.poll() is None, self.output()
            return all(self.health().values())

        wait_until(healthy, 120)
        return process

    def health(self):
        return json.loads(self.get("/healthz"))

    def get(self, path):
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(self.url + path, timeout=30) as response:
            return response.read()

    def output(self):
        return self.log.read_text() if self.log.exists() else ""

    def kill(self, process):
        """End a spawned process and its forks at once, as a power cut would."""
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()
        self.processes.remove(process)

    def stop(self):
        for process in list(self.processes):
            # A supervisor's children are in groups of their own, and it has to end them.
            if {"serve", "demo"} & set(process.args):
                process.terminate()
                with suppress(subprocess.TimeoutExpired):
                    process.wait(20)
            self.kill(process)
