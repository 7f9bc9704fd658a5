"""Overlapping Arrow's work, which releases the GIL, with Python's."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")


def one_ahead(work: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[tuple[Item, Result]]:
    """Each item with its result, in order. Only `work` runs in another thread, so it must not use the database."""
    started: list[tuple[Item, Future[Result]]] = []
    with ThreadPoolExecutor(1) as thread:
        for item in items:
            started.append((item, thread.submit(work, item)))
            if len(started) > 1:
                earlier, result = started.pop(0)
                yield earlier, result.result()
        for last, result in started:
            yield last, result.result()
