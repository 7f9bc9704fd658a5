"""From a CSV file to a committed import."""

from pathlib import Path
from time import perf_counter
from typing import Any

import numpy as np

from reviews.core import broker
from reviews.market.blocks import stored_grid
from reviews.market.loading import import_paths
from reviews.market.models import PriceMonth


def report(path: str) -> dict[str, Any]:
    # A running site has its libraries loaded.
    broker.celery_app()
    started = perf_counter()
    import_paths(Path(path))
    seconds = perf_counter() - started
    # One month at a time, so that counting adds nothing to the peak of memory.
    months = (stored_grid(month.block_id, ["close"]) for month in PriceMonth.objects.known_at())
    return {"seconds": seconds, "rows": sum(int(np.isfinite(each["close"]).sum()) for each in months)}
