"""Overlapping Arrow's work, which releases the GIL, with Python's."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import chain, islice
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")


def one_ahead(work: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[tuple[Item, Result]]:
    """Each item with its result, in order. Only `work` runs in another thread, so it must not use the database."""
    rest = iter(items)
    first = list(islice(rest, 2))
    if len(first) < 2:  # a small file is not worth a thread
        yield from ((item, work(item)) for item in first)
        return
    with ThreadPoolExecutor(1) as thread:
        earlier, result = first[0], thread.submit(work, first[0])
        for item in chain(first[1:], rest):
            following = thread.submit(work, item)
            yield earlier, result.result()
            earlier, result = item, following
        yield earlier, result.result()
