"""From a CSV file to a committed import."""

from pathlib import Path
from time import perf_counter
from typing import Any

import numpy as np

from reviews.core import broker
from reviews.market.known import load_facts
from reviews.market.loading import import_paths


def report(path: str) -> dict[str, Any]:
    # A running site has its libraries loaded.
    broker.celery_app()
    started = perf_counter()
    import_paths(Path(path))
    seconds = perf_counter() - started
    return {
        "seconds": seconds,
        "rows": sum(int(np.isfinite(each.close).sum()) for each in load_facts().prices.panels()),
    }
