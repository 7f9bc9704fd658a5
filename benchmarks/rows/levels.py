"""Cap-weighted levels, against py-beacon-kit."""

import sys
from functools import partial
from pathlib import Path

from benchmarks.processes import ROOT, Failure, Run, in_turns, rival, run, trial
from benchmarks.sizes import BASE_VALUE
from benchmarks.table import Line, megabytes, seconds, speed
from benchmarks.workspace import Workspace

_BEACON, _VERSION = "py-beacon-kit", "0.9.7"
_TIMES_FASTER, _SHARE_OF_MEMORY, _TOLERANCE = 5, 0.5, 0.01


def measure(workspace: Workspace) -> list[Line]:
    stocks = workspace.sizes.level_stocks
    prices = workspace.files("plain", stocks).with_suffix(".parquet")
    ours, theirs = in_turns(
        workspace.sizes.repeats,
        partial(calculate_levels, workspace, stocks),
        partial(rival, "beacon_levels", prices, BASE_VALUE, python=_beacon_python()),
    )
    levels, their_levels = ours.report["levels"], theirs.report["levels"]
    if levels.keys() != their_levels.keys():
        raise Failure(f"The two series differ in their days: {sorted(levels.keys() ^ their_levels.keys())[:5]}.")
    gap = max(abs(level - their_levels[day]) for day, level in levels.items())
    memory = ours.peak_bytes / theirs.peak_bytes
    return [
        Line(
            f"Cap-weighted levels, {stocks:,} stocks × {len(levels):,} days",
            f"{seconds(ours.seconds)}, {megabytes(ours.peak_bytes)}",
            f"{_BEACON} {_VERSION}: {seconds(theirs.seconds)}, {megabytes(theirs.peak_bytes)}",
            f"{speed(ours.seconds, theirs.seconds)}, {memory:.0%} of its memory, levels within {gap:.3f}",
            f"{_TIMES_FASTER}× faster, half its memory, within {_TOLERANCE}",
            ours.seconds * _TIMES_FASTER <= theirs.seconds and memory <= _SHARE_OF_MEMORY and gap <= _TOLERANCE,
        )
    ]


def calculate_levels(workspace: Workspace, stocks: int) -> Run:
    return trial("levels", workspace.home("plain", stocks))


def _beacon_python() -> Path:
    """Its environment is kept from run to run. Installing again is harmless, and mends an interrupted install."""
    folder = ROOT / ".bench" / f"{_BEACON}-{_VERSION}"
    python = folder / "bin" / "python"
    if not python.exists():
        run(sys.executable, "-m", "venv", folder)
    run(python, "-m", "pip", "install", "--quiet", f"{_BEACON}=={_VERSION}")
    return python
