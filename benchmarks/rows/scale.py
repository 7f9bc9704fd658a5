"""Ten times the rows, against the usual size."""

from functools import partial

from benchmarks.processes import in_turns
from benchmarks.rows.importing import import_prices
from benchmarks.rows.levels import calculate_levels
from benchmarks.rows.review import review_job
from benchmarks.table import Line, megabytes, seconds
from benchmarks.workspace import Workspace

_ALLOWANCE, _MEMORY = 1.2, 2_000_000_000


def measure(workspace: Workspace) -> list[Line]:
    sizes, lines = workspace.sizes, []
    limit = sizes.scale * _ALLOWANCE
    for work, side, stocks in (
        ("Import", import_prices, sizes.review_stocks),
        ("Review", review_job, sizes.review_stocks),
        ("Levels", calculate_levels, sizes.level_stocks),
    ):
        large, usual = in_turns(
            sizes.repeats, partial(side, workspace, stocks * sizes.scale), partial(side, workspace, stocks)
        )
        ratio = large.seconds / usual.seconds
        lines.append(
            Line(
                f"{work}, {stocks * sizes.scale:,} stocks",
                f"{seconds(large.seconds)}, {megabytes(large.peak_bytes)}",
                f"{stocks:,} stocks: {seconds(usual.seconds)}, {megabytes(usual.peak_bytes)}",
                f"{ratio:.1f}× the time",
                f"at most {limit:g}×, under 2 GB",
                ratio <= limit and large.peak_bytes < _MEMORY,
            )
        )
    return lines
