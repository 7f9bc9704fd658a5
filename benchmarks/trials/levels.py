"""The whole series of an index, calculated from the stored prices by `indexdesk levels`."""

import csv
from importlib import import_module
from io import StringIO
from time import perf_counter
from typing import Any

from django.core.management import call_command, load_command_class

from benchmarks.sizes import LEVELS_INDEX


def report() -> dict[str, Any]:
    import_module("reviews.market.blocks")
    command, output = load_command_class("reviews.levels", "levels"), StringIO()
    started = perf_counter()
    call_command(command, LEVELS_INDEX, stdout=output)
    seconds = perf_counter() - started
    rows = csv.DictReader(output.getvalue().splitlines())
    return {"seconds": seconds, "levels": {row["date"]: float(row["level"]) for row in rows}}
