"""Data may be too damaged to read. That is a fault like any other, and must not hide the rest."""

from collections.abc import Iterable, Iterator

from django.db import InterfaceError, OperationalError

from calculation.messages import Message, message


def about(subject: Message, *checks: Iterable[Message]) -> Iterator[Message]:
    """The faults that these checks find, each headed by their subject."""
    for check in checks:
        for fault in _guarded(check):
            yield message("%(subject)s: %(fault)s", subject=subject, fault=fault)


def _guarded(check: Iterable[Message]) -> Iterator[Message]:
    try:
        yield from check
    except (OperationalError, InterfaceError):
        raise
    except Exception as error:
        yield message("Its data cannot be read (%(cause)s).", cause=f"{type(error).__name__}: {error}")
