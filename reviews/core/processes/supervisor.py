"""Keeping child processes running, and leaving none behind."""

import logging
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path

logger = logging.getLogger(__name__)

SUPERVISED = "INDEXDESK_SUPERVISED"
RESTART_SECONDS = 2
STOP_SECONDS = 8


class Child:
    """An `indexdesk` command in a process group of its own, so that whatever it forks can be ended with it."""

    def __init__(
        self, words: list[str], environment: Mapping[str, str], is_idle: Callable[[], bool] = lambda: False
    ) -> None:
        self.words = words
        self.is_idle = is_idle
        self.environment = {**os.environ, **environment, SUPERVISED: "1", "PYTHONPATH": _python_path()}
        self._start()

    def restart_if_dead(self) -> None:
        if self.process.poll() is None or time.monotonic() - self.started_at < RESTART_SECONDS:
            return
        logger.warning("The %s ended with status %s. Starting it again.", self.words[0], self.process.returncode)
        self.kill()
        self._start()

    def kill(self) -> None:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.communicate()

    def _start(self) -> None:
        self.started_at = time.monotonic()
        self.process = subprocess.Popen(  # noqa: S603
            [sys.executable, "-P", "-m", "indexsite", *self.words],
            env=self.environment,
            stdin=subprocess.PIPE,
            start_new_session=True,
        )


def stop_all(children: list[Child]) -> None:
    """A job that outlasts the wait is cut off, and runs again after the next start."""
    for child in children:
        child.process.terminate()
    deadline = time.monotonic() + STOP_SECONDS
    for child in children:
        while child.process.poll() is None and not child.is_idle() and time.monotonic() < deadline:
            time.sleep(0.05)
        child.kill()


def stop_signal() -> threading.Event:
    """An event that Ctrl-C, SIGTERM or a closed terminal sets."""
    stop = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        # From a thread, since the handler may interrupt code that holds the event's lock.
        signal.signal(number, lambda *_: threading.Thread(target=stop.set).start())
    return stop


def end_with_supervisor() -> None:
    """In a child: stop when the pipe from the supervisor closes, as it does even if the supervisor is killed."""

    def watch() -> None:
        os.read(sys.stdin.fileno(), 1)
        os.kill(os.getpid(), signal.SIGTERM)

    if os.environ.get(SUPERVISED):
        threading.Thread(target=watch, daemon=True).start()


def _python_path() -> str:
    """The children run the same code as this process, installed or not."""
    root = Path(__file__).resolve().parents[3]
    return os.pathsep.join(filter(None, [str(root), os.environ.get("PYTHONPATH")]))
