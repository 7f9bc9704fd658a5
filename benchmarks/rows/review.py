"""A Nikkei 225 review, against a pandas script that reads the CSV and only ranks."""

from functools import partial

from benchmarks.processes import INDEXDESK, Failure, Run, in_turns, rival, run, trial
from benchmarks.sizes import REVIEW_INDEX
from benchmarks.table import Line, seconds, speed
from benchmarks.workspace import Workspace
from reviews.demo.generator.dates import PAST_BASE_DATE

_TIMES_FASTER = 3


def measure(workspace: Workspace) -> list[Line]:
    stocks = workspace.sizes.review_stocks
    home, prices = workspace.home("story", stocks), workspace.files("story", stocks) / "prices.csv"
    job, command, script = in_turns(
        workspace.sizes.short_repeats,
        partial(review_job, workspace, stocks),
        partial(run, *INDEXDESK, "review", REVIEW_INDEX, PAST_BASE_DATE, "--json", home=home),
        partial(rival, "pandas_ranking", prices, PAST_BASE_DATE),
    )
    if not job.report["ranking"] == [each["code"] for each in command.report["ranking"]] == script.report["ranking"]:
        raise Failure("The rankings differ.")
    work = f"Review of {stocks:,} stocks × {workspace.sizes.days:,} days"
    return [
        _in_a_worker(f"{work}, in a running worker", job.seconds, script),
        _in_a_worker(f"{work}, as a new worker’s first job", job.report["unread"], script),
        Line(
            f"{work}, as a whole command",
            seconds(command.whole_seconds),
            f"the same script: {seconds(script.whole_seconds)}",
            speed(command.whole_seconds, script.whole_seconds),
            "no slower",
            command.whole_seconds <= script.whole_seconds,
        ),
    ]


def _in_a_worker(work: str, taken: float, script: Run) -> Line:
    return Line(
        work,
        seconds(taken),
        f"pandas script, ranking only: {seconds(script.seconds)}",
        speed(taken, script.seconds),
        f"{_TIMES_FASTER}× faster",
        taken * _TIMES_FASTER <= script.seconds,
    )


def review_job(workspace: Workspace, stocks: int) -> Run:
    with workspace.copy_of(workspace.home("story", stocks)) as home:
        return trial("review", home)
