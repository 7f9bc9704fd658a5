"""A whole site on a free loopback port, for as long as a row needs it."""

import socket
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from benchmarks.processes import INDEXDESK, ROOT, Failure, environment

HOST = "127.0.0.1"


@contextmanager
def serving(home: Path) -> Iterator[int]:
    """Yields the port."""
    with socket.create_server((HOST, 0)) as probe:
        port: int = probe.getsockname()[1]
    command = [*map(str, INDEXDESK), "serve", f"--port={port}"]
    with subprocess.Popen(command, cwd=ROOT, env=environment(home), stdout=subprocess.PIPE, text=True) as site:  # noqa: S603
        try:
            if not any(f":{port}" in line for line in site.stdout or ()):
                raise Failure("The site did not start.")
            yield port
        finally:
            site.terminate()
