"""Rankings as pandas frames. pandas is slow to load, so views import the modules that use it only when asked."""

from collections.abc import Hashable
from typing import Any

import pandas as pd

from calculation.tables import Ranking
from reviews.research.queue import turns

_TYPES = {"rank": "Int64", "next_in": "Int64", "next_out": "Int64", "is_constituent": "bool", "is_available": "bool"}


def standings_frame(ranking: Ranking) -> pd.DataFrame:
    """A row for each stock, by code and in rank order. `sector` is the English name, which is the sector's key."""
    queue = turns(ranking).items()
    next_in, next_out = ({code: turn.number for code, turn in queue if turn.is_in == side} for side in (True, False))
    rows = [
        (
            *(standing.code, standing, str(standing.sector or ""), standing.rank),
            *(next_in.get(standing.code), next_out.get(standing.code), standing.is_constituent, standing.is_available),
        )
        for standing in ranking.standings
    ]
    return pd.DataFrame(rows, columns=["code", "standing", "sector", *_TYPES]).astype(_TYPES).set_index("code")


def records(frame: pd.DataFrame) -> list[dict[Hashable, Any]]:
    """The rows with their index, in Python's own types and with `None` for what is missing."""
    plain = frame.reset_index().astype(object)
    return plain.where(plain.notna(), None).to_dict("records")
