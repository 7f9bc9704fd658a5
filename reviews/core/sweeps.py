"""What the scheduler does every few seconds: look in the database for whatever has fallen due."""

import logging
from collections.abc import Callable

logger = logging.getLogger(__name__)

Step = Callable[[], None]

_STEPS: list[Step] = []


def each_sweep(step: Step) -> Step:
    """Register a step, in an app's `tasks` module. It must be quick, and safe under two schedulers."""
    _STEPS.append(step)
    return step


def sweep() -> None:
    for step in _STEPS:
        try:
            step()
        except Exception:
            logger.exception("Sweep step %s failed", step.__name__)
