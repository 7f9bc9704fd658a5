"""The readers' warnings, tied to the stocks and days of the file that drew them."""

from datetime import date

import numpy as np

from reviews.market import arrays
from reviews.market.importing.draft import Draft
from reviews.market.importing.inspection import DELIVERY
from reviews.market.importing.tables import WARNINGS
from reviews.market.models import Values
from reviews.market.reading import Kind, Reading, Table
from reviews.market.suspicions import Doubt, Suspicion

Extent = tuple[set[str], date, date]


def note_file_warnings(draft: Draft, reading: Reading) -> None:
    """Raise this delivery's warnings, and settle earlier ones about prices that it replaces throughout."""
    extents = {table.file: _extent(table) for table in reading.of_kind(Kind.PRICES) if len(table)}
    for row in draft.stored(WARNINGS).values():
        if _is_about_a_price_file(row) and _is_replaced(draft, row, list(extents.values())):
            draft.remove(WARNINGS, row)
    for warning in reading.warnings:
        codes, first, last = extents.get(warning.file, (set(), None, None))
        code = warning.code or (min(codes) if len(codes) == 1 else None)
        draft.suspicions.append(Suspicion(Doubt.FILE, warning.located, code, first, last))


def _extent(table: Table) -> Extent:
    prices = table.prices
    assert prices is not None  # noqa: S101
    codes, _ = arrays.shared_dictionary(prices["code"].chunks)
    days = [arrays.to_numpy(chunk) for chunk in prices["date"].chunks if len(chunk)]
    first, last = np.array([min(map(np.min, days)), max(map(np.max, days))], "datetime64[D]").tolist()
    return set(codes), first, last


def _is_about_a_price_file(warning: Values) -> bool:
    return warning["scope"] == DELIVERY and warning["doubt"] == Doubt.FILE and "first" in warning


def _is_replaced(draft: Draft, warning: Values, extents: list[Extent]) -> bool:
    code = warning.get("code")
    return code in draft.prices.codes and any(
        code in codes and first <= warning["first"] and warning["last"] <= last for codes, first, last in extents
    )
