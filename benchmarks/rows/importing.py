"""An import of prices with all its checks, against bare `pandas.read_csv`."""

from functools import partial

from benchmarks.processes import Failure, Run, in_turns, rival, trial
from benchmarks.table import Line, seconds
from benchmarks.workspace import Workspace

_TIMES_AS_LONG = 4


def measure(workspace: Workspace) -> list[Line]:
    stocks = workspace.sizes.review_stocks
    ours, theirs = in_turns(
        workspace.sizes.short_repeats,
        partial(import_prices, workspace, stocks),
        partial(rival, "read_csv", workspace.files("story", stocks) / "prices.csv"),
    )
    if (rows := ours.report["rows"]) != theirs.report["rows"]:
        raise Failure(f"{rows} rows were stored, of {theirs.report['rows']}.")
    ratio = ours.seconds / theirs.seconds
    return [
        Line(
            f"Import of {rows:,} prices, with all checks",
            seconds(ours.seconds),
            f"`pandas.read_csv`: {seconds(theirs.seconds)}",
            f"{ratio:.1f}× its time",
            f"at most {_TIMES_AS_LONG}×",
            ratio <= _TIMES_AS_LONG,
        )
    ]


def import_prices(workspace: Workspace, stocks: int) -> Run:
    with workspace.copy_of(workspace.home("story", stocks, prices=False)) as home:
        return trial("importing", home, workspace.files("story", stocks) / "prices.csv")
