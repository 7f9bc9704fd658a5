"""`indexdesk`, on the test's clock and with the test's traps in the way of its SQL.

Each process is forked from one that has only imported libraries, which would otherwise take most of the tests' time.
"""

import multiprocessing
import os
import sys
import tempfile
from contextlib import nullcontext
from types import SimpleNamespace

from django.db.backends.signals import connection_created

from indexsite.cli import main
from tests.faults.controls import Clock, Trap

_FORKS = multiprocessing.get_context("forkserver")
_FORKS.set_forkserver_preload(
    [
        *("celery.apps.worker", "celery.bin.celery", "celery.concurrency.prefork", "kombu.transport.redis"),
        *("django.core.management", "django.forms", "django.test", "psycopg"),
        *("pandas", "pyarrow.compute", "pyarrow.csv", "pyarrow.parquet", "holidays.financial", "pydantic.main"),
        *("gunicorn.app.base", "icalendar", "plotly.graph_objects", "reportlab.platypus", "xlsxwriter"),
        "calculation.registry",
    ]
)


class Launched:
    """As much of `subprocess.Popen` as a site needs."""

    def __init__(self, words, environment, log):
        self.args = words
        self._process = _FORKS.Process(target=_run, args=(words, environment, log))
        self._process.start()
        self.pid, self.kill = self._process.pid, self._process.kill

    def wait(self, seconds=None):
        self._process.join(seconds)
        return self._process.exitcode


def _run(words, environment, log):
    os.setsid()
    os.environ.clear()
    os.environ.update(environment)
    output = os.open(log, os.O_WRONLY | os.O_APPEND | os.O_CREAT)
    for stream in (sys.stdout, sys.stderr):
        os.dup2(output, stream.fileno())
    sys.argv, sys.dont_write_bytecode, tempfile.tempdir = ["indexdesk", *words], False, None
    controls = environment["FAULT_CONTROLS"]

    def through_the_traps(execute, sql, *arguments):
        Trap.meet_all(controls, words[0], sql)
        return execute(sql, *arguments)

    def watch(connection, **_):
        connection.execute_wrappers[:] = [through_the_traps]

    Clock(controls).install(setattr)
    connection_created.connect(watch)
    if environment.get("FAULT_WITHOUT_THE_LOCK"):
        sys.modules["reviews.core.locks"] = SimpleNamespace(exclusive=nullcontext)
    main()
