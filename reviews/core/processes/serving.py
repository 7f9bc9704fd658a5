"""The whole site on one machine."""

import os
import socket
import sys

from django.db import Error, connection

from calculation.messages import Refusal
from reviews.core import broker
from reviews.core.models import Job
from reviews.core.processes.supervisor import Child, stop_all, stop_signal

LOOPBACK = "127.0.0.1"


def serve(port: int, host: str = LOOPBACK, *, advice: str = "") -> None:
    """Run the web server, a worker and the scheduler until Ctrl-C or SIGTERM."""
    require_free(host, port)
    broker.require_usable()
    connection.close()
    address = address_of(host, port)
    stop = stop_signal()
    environment = {"INDEXDESK_URL": address}
    children = [
        Child(["web", f"--host={host}", f"--port={port}"], environment),
        Child(["scheduler"], environment),
        Child(["worker"], environment, is_idle=_no_job_is_running),
    ]
    announced = False
    try:
        while not stop.wait(0.1):
            for child in children:
                child.restart_if_dead()
            if not announced and _is_listening(host, port):
                sys.stdout.write(f"Index Desk is running at {address}/ (Ctrl-C stops it)\n{advice}")
                sys.stdout.flush()
                announced = True
    finally:
        stop_all(children)


def address_of(host: str, port: int) -> str:
    return (os.environ.get("INDEXDESK_URL") or f"http://{host}:{port}").rstrip("/")


def require_free(host: str, port: int) -> None:
    if not 0 < port < 2**16:
        raise Refusal("The port must be between 1 and 65535.")
    try:
        socket.create_server((host, port)).close()
    except OSError as error:
        raise Refusal(
            "Cannot listen on %(host)s, port %(port)s: %(cause)s. Choose another with --port.",
            host=host,
            port=port,
            cause=os.strerror(error.errno) if error.errno and error.errno > 0 else error,
        ) from None


def _is_listening(host: str, port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((host, port)) == 0


def _no_job_is_running() -> bool:
    """Celery takes several seconds to stop even when it has nothing to finish."""
    try:
        return not Job.objects.filter(state=Job.State.RUNNING).exists()
    except Error:
        return True
