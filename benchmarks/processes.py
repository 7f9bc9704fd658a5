"""Running one side of a comparison in a process of its own.

This process stays small, with no pandas and no Django: a child's peak memory starts from its parent's.
"""

import json
import os
import subprocess
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryFile
from time import perf_counter
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
INDEXDESK = (sys.executable, ROOT / "manage.py")

# The benchmarks measure the default set-up, and must never reach a real site's services.
_SITE_SETTINGS = ("DATABASE_URL", "REDIS_URL", "INDEXDESK_", "DJANGO_")
_MEMORY_UNIT = 1 if sys.platform == "darwin" else 1024


class Failure(Exception):
    """A side did not run, or the two sides disagree."""


@dataclass(frozen=True)
class Run:
    whole_seconds: float
    peak_bytes: int
    output: str

    @cached_property
    def report(self) -> Any:
        return json.loads(self.output)

    @property
    def seconds(self) -> float:
        """The time that the process gave for its own work, if it gave one, and else its whole time."""
        return float(self.report.get("seconds", self.whole_seconds))


def environment(home: Path | None) -> dict[str, str]:
    kept = {name: value for name, value in os.environ.items() if not name.startswith(_SITE_SETTINGS)}
    return kept | ({"INDEXDESK_HOME": str(home)} if home else {})


def run(*words: object, home: Path | None = None) -> Run:
    command = [str(word) for word in words]
    with TemporaryFile("w+") as output, TemporaryFile("w+") as errors:
        started = perf_counter()
        child = subprocess.Popen(command, cwd=ROOT, env=environment(home), stdout=output, stderr=errors)  # noqa: S603
        _, status, usage = os.wait4(child.pid, 0)
        seconds, child.returncode = perf_counter() - started, os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if child.returncode:
            raise Failure(f"{' '.join(command)} exited with {child.returncode}:\n{errors.read()[-3000:]}")
        return Run(seconds, usage.ru_maxrss * _MEMORY_UNIT, output.read())


def trial(name: str, home: Path, *arguments: object) -> Run:
    return run(sys.executable, "-m", "benchmarks.trials", name, *arguments, home=home)


def rival(name: str, *arguments: object, python: Path | str = sys.executable) -> Run:
    return run(python, ROOT / "benchmarks" / "rivals" / f"{name}.py", *arguments)


def in_turns(repeats: int, *sides: Callable[[], Run]) -> Sequence[Run]:
    """Each side's median run. The sides take turns, so that a busy spell falls on all of them."""
    rounds = [[side() for side in sides] for _ in range(repeats)]
    return [sorted(runs, key=lambda each: each.seconds)[repeats // 2] for runs in zip(*rounds, strict=True)]
