"""Many clients on a fresh notice, while the worker calculates a review."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from http import HTTPStatus
from http.client import HTTPConnection, HTTPException
from itertools import cycle
from statistics import quantiles
from time import perf_counter
from typing import NamedTuple

from benchmarks.processes import trial
from benchmarks.server import HOST, serving
from benchmarks.table import Line, seconds
from benchmarks.workspace import Workspace

_TIMEOUT = 30


class Answer(NamedTuple):
    seconds: float
    error: str | None


def measure(workspace: Workspace) -> list[Line]:
    clients, duration = workspace.sizes.clients, workspace.sizes.load_seconds
    with (
        workspace.copy_of(workspace.demo(small=workspace.sizes.small_demo)) as home,
        serving(home) as port,
        ThreadPoolExecutor(clients + 1) as pool,
    ):
        addresses = trial("publish", home).report["addresses"]
        reviewing = pool.submit(trial, "keep_reviewing", home, duration)
        visits = [pool.submit(_visit, port, addresses, duration) for _ in range(clients)]
        answers = [answer for visit in visits for answer in visit.result()]
        reviews = reviewing.result().report
    errors = [answer.error for answer in answers if answer.error] + ["review not done"] * reviews["unfinished"]
    percentiles = quantiles([answer.seconds for answer in answers], n=100)
    causes = f" ({', '.join(sorted(set(errors)))})" if errors else ""
    return [
        Line(
            f"{clients} clients for {duration} s on a fresh notice, during a review",
            f"median {seconds(percentiles[49])}, p95 {seconds(percentiles[94])}",
            "",
            f"{len(answers):,} requests and {reviews['reviews']} reviews, {len(errors):,} errors{causes}",
            "no errors",
            not errors,
        )
    ]


def _visit(port: int, addresses: list[str], duration: float) -> list[Answer]:
    """One client, which asks again the moment that it is answered."""
    answers, end, turns = [], perf_counter() + duration, cycle(addresses)
    with closing(HTTPConnection(HOST, port, timeout=_TIMEOUT)) as connection:
        while (started := perf_counter()) < end:
            error = _fetch(connection, next(turns))
            answers.append(Answer(perf_counter() - started, error))
    return answers


def _fetch(connection: HTTPConnection, address: str) -> str | None:
    try:
        connection.request("GET", address)
        response = connection.getresponse()
        body = response.read()
    except (OSError, HTTPException) as error:
        connection.close()
        return type(error).__name__
    return None if response.status == HTTPStatus.OK and body else f"status {response.status}"
