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
        workspace.sizes.repeats,
        partial(review_job, workspace, stocks),
        partial(run, *INDEXDESK, "review", REVIEW_INDEX, PAST_BASE_DATE, "--json", home=home),
        partial(rival, "pandas_ranking", prices, PAST_BASE_DATE),
    )
    if not job.report["ranking"] == [each["code"] for each in command.report["ranking"]] == script.report["ranking"]:
        raise Failure("The rankings differ.")
    work = f"Review of {stocks:,} stocks × {workspace.sizes.days:,} days"
    return [
        Line(
            f"{work}, as a worker’s job",
            f"{seconds(job.seconds)} ({seconds(job.report['again'])} with the data in memory)",
            f"pandas script, ranking only: {seconds(script.seconds)}",
            speed(job.seconds, script.seconds),
            f"{_TIMES_FASTER}× faster",
            job.seconds * _TIMES_FASTER <= script.seconds,
        ),
        Line(
            f"{work}, as a whole command",
            seconds(command.whole_seconds),
            f"the same script: {seconds(script.whole_seconds)}",
            speed(command.whole_seconds, script.whole_seconds),
            "no slower",
            command.whole_seconds <= script.whole_seconds,
        ),
    ]


def review_job(workspace: Workspace, stocks: int) -> Run:
    with workspace.copy_of(workspace.home("story", stocks)) as home:
        return trial("review", home)
