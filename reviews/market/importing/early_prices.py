"""Remembering which prices came before the market closed, until a later import states them again.

A final price can equal the morning's, so the stored prices alone cannot tell whether the final file has come.
"""

from datetime import date, datetime, time
from itertools import compress
from typing import Any

import numpy as np

from calculation.levels.parameters import AFTERNOON_CLOSE
from calculation.parameters import Edition
from reviews.core import clock
from reviews.market.blocks import Grid
from reviews.market.importing.draft import Draft
from reviews.market.importing.tables import EARLY_PRICES
from reviews.market.models import Import
from reviews.market.signals import closing_time_requested


def note_arrival(draft: Draft, stated: Grid) -> None:
    """Mark the stated prices of days that had not closed when they were received, and unmark those of days that had."""
    marked = draft.stored(EARLY_PRICES)
    for row, day in enumerate(stated.days):
        is_early = _is_open(day, draft.received_at.astimezone(clock.TOKYO))
        if not is_early and (day,) not in marked:
            continue
        has_price = ~np.isnan(stated["close"][row]) | ~np.isnan(stated["quote"][row])
        before, priced = set(marked.get((day,), {}).get("codes", ())), set(compress(stated.codes, has_price.tolist()))
        after = before | priced if is_early else before - priced
        if after and after != before:
            draft.put(EARLY_PRICES, {"date": day, "codes": sorted(after)})
        elif before and not after:
            draft.remove(EARLY_PRICES, {"date": day})


def _is_open(day: date, moment: datetime) -> bool:
    if day != moment.date():
        return day > moment.date()
    answers: list[tuple[Any, Any]] = closing_time_requested.send(Import, day=day)
    closes_at: time = answers[0][1] if answers else Edition(day)[AFTERNOON_CLOSE]
    return moment.time() < closes_at
