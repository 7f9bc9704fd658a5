"""`indexdesk`, on the test's clock and with the test's traps in the way of its SQL."""

import os
import sys
from contextlib import nullcontext
from types import SimpleNamespace

from django.db.backends.signals import connection_created

from indexsite.cli import main
from tests.faults.controls import Clock, Trap

CONTROLS, COMMAND = os.environ["FAULT_CONTROLS"], sys.argv[1]


def through_the_traps(execute, sql, *arguments):
    Trap.meet_all(CONTROLS, COMMAND, sql)
    return execute(sql, *arguments)


def watch(connection, **_):
    connection.execute_wrappers[:] = [through_the_traps]


if __name__ == "__main__":
    Clock(CONTROLS).install(setattr)
    connection_created.connect(watch)
    if os.environ.get("FAULT_WITHOUT_THE_LOCK"):
        sys.modules["reviews.core.locks"] = SimpleNamespace(exclusive=nullcontext)
    main()
