"""The results, as Markdown."""

import os
import platform
from collections.abc import Iterable
from typing import NamedTuple


class Line(NamedTuple):
    work: str
    ours: str
    against: str
    result: str
    target: str
    is_met: bool


def seconds(value: float) -> str:
    return f"{value:.2f} s" if value >= 1 else f"{value * 1000:.0f} ms"


def megabytes(count: int) -> str:
    return f"{count / 1e6:,.0f} MB"


def speed(ours: float, theirs: float) -> str:
    return f"{theirs / ours:.1f}× faster" if ours <= theirs else f"{ours / theirs:.1f}× slower"


def markdown(lines: Iterable[Line]) -> str:
    rows = [("Work", "Index Desk", "Against", "Result", "Target", "Met"), ("---",) * 6]
    rows += [(*line[:-1], "yes" if line.is_met else "**no**") for line in lines]
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def machine() -> str:
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    return (
        f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, {memory:.0f} GiB, "
        f"Python {platform.python_version()}, SQLite"
    )
