"""Logs are read by people outside the embargo, so they say where something failed and never with which data."""

import copy
import logging
import traceback
from typing import Any


class DiscreetFormatter(logging.Formatter):
    """Leaves out exceptions' messages, and gives a request's route in place of its address."""

    def format(self, record: logging.LogRecord) -> str:
        record = copy.copy(record)
        record.exc_text = None
        request = getattr(record, "request", None)
        if hasattr(request, "resolver_match"):
            route = getattr(getattr(request, "resolver_match", None), "route", "(no route)")
            record.msg, record.args = "Status %s at %s", (getattr(record, "status_code", "unknown"), route)
        return super().format(record)

    def formatException(self, ei: Any) -> str:  # noqa: N802
        kind, _error, stack = ei
        frames = "".join(traceback.format_tb(stack))
        return f"Traceback (most recent call last):\n{frames}{getattr(kind, '__name__', '')}"
