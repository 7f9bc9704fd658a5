"""Background steps that outlive any failure, the loss of the database included."""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from django.db import InterfaceError, OperationalError, connection

logger = logging.getLogger(__name__)

Step = Callable[[], object]


def attempt(step: Step) -> bool:
    try:
        step()
    except (OperationalError, InterfaceError) as error:
        logger.warning("The database is not available to %s (%s).", step.__name__, type(error).__name__)
        if not connection.in_atomic_block:
            connection.close()
    except Exception:
        logger.exception("%s failed", step.__name__)
    else:
        return True
    return False


def repeat(step: Step, seconds: float, stop: threading.Event) -> None:
    try:
        while not stop.wait(seconds):
            attempt(step)
    finally:
        connection.close()


def start_repeating(step: Step, seconds: float) -> threading.Event:
    """Repeat the step in a thread of its own, until the returned event is set."""
    stop = threading.Event()
    threading.Thread(target=repeat, args=(step, seconds, stop), daemon=True).start()
    return stop


@contextmanager
def repeating(step: Step, seconds: float) -> Iterator[None]:
    stop = start_repeating(step, seconds)
    try:
        yield
    finally:
        stop.set()
