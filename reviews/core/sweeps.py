"""What the scheduler does every few seconds: look in the database for whatever has fallen due."""

from collections.abc import Callable

from reviews.core.repeating import attempt

Step = Callable[[], None]

_STEPS: list[Step] = []
SLOW_STEPS: list[Step] = []


def each_sweep(step: Step) -> Step:
    """Register a step, in an app's `tasks` module. It must be quick, and safe under two schedulers."""
    _STEPS.append(step)
    return step


def beside_the_sweep(step: Step) -> Step:
    """Register a step that may take long or hang. It runs as often, in a thread of its own, and delays no notice."""
    SLOW_STEPS.append(step)
    return step


def sweep() -> None:
    """The steps run in the scheduler itself, so they wait for neither a worker nor the broker."""
    for step in _STEPS:
        attempt(step)
