"""The memory that importing the largest JSON files takes, in each shape that is read."""

from collections.abc import Callable, Iterable, Iterator
from datetime import date, timedelta
from functools import partial
from itertools import islice, product
from pathlib import Path

from benchmarks.processes import Failure, trial
from benchmarks.table import Line, megabytes, seconds
from benchmarks.workspace import Workspace

_MOST_BYTES = 500_000_000
_NAMES = ("date", "code", "close")
_CODES = range(3000, 7000)

Row = tuple[str, int, int]
Rows = Callable[[], Iterator[Row]]


def measure(workspace: Workspace) -> list[Line]:
    """Each file has as many rows as its shape allows, by its bytes or by its values."""
    lines = []
    for name, (write, most_rows) in SHAPES.items():
        count = int(most_rows * workspace.sizes.json_share)
        with workspace.copy_of(workspace.home("story", workspace.sizes.review_stocks, prices=False)) as home:
            path = Path(home, "prices.json")
            with path.open("w") as file:
                file.writelines(write(partial(_rows, count)))
            size, run = path.stat().st_size, trial("importing", home, path)
        if run.report["rows"] != count:
            raise Failure(f"{run.report['rows']} rows were stored, of {count}.")
        work = f"Import of {megabytes(size)} of JSON, {name}"
        result = f"{count:,} prices in {seconds(run.seconds)}"
        target = f"under {megabytes(_MOST_BYTES)}"
        lines.append(Line(work, megabytes(run.peak_bytes), "", result, target, run.peak_bytes < _MOST_BYTES))
    return lines


def _rows(count: int) -> Iterator[Row]:
    days = (date(2016, 1, 4) + timedelta(days=number) for number in range(4_000))
    weekdays = (day.isoformat() for day in days if day.weekday() < 5)
    return islice(((f'"{day}"', code, 900) for day, code in product(weekdays, _CODES)), count)


def _separated(items: Iterable[str]) -> Iterator[str]:
    return (f",{item}" if number else item for number, item in enumerate(items))


def _objects(rows: Rows) -> Iterator[str]:
    return (f'{{"date":{day},"code":{code},"close":{close}}}' for day, code, close in rows())


def _records(rows: Rows) -> Iterator[str]:
    yield '{"data":['
    yield from _separated(_objects(rows))
    yield "]}"


def _lines(rows: Rows) -> Iterator[str]:
    return (f"{record}\n" for record in _objects(rows))


def _split(rows: Rows) -> Iterator[str]:
    yield '{"columns":["date","code","close"],"data":['
    yield from _separated(f"[{day},{code},{close}]" for day, code, close in rows())
    yield "]}"


def _columns(rows: Rows) -> Iterator[str]:
    for position, name in enumerate(_NAMES):
        yield f'{"," if position else "{"}"{name}":{{'
        yield from _separated(f'"{label}":{row[position]}' for label, row in enumerate(rows()))
        yield "}"
    yield "}"


SHAPES = {
    "as records": (_records, 5_400_000),
    "a record to a line": (_lines, 5_400_000),
    "as rows": (_split, 6_600_000),
    "as columns": (_columns, 4_800_000),
}
