"""The readers' warnings, tied to the stocks and days of the file that drew them."""

from collections import defaultdict
from dataclasses import replace
from datetime import date

import numpy as np

from reviews.market import arrays
from reviews.market.importing.draft import Draft
from reviews.market.importing.inspection import DELIVERY
from reviews.market.importing.tables import WARNINGS
from reviews.market.models import Values
from reviews.market.reading import Kind, Reading, Table
from reviews.market.reading.inquiry import abridged
from reviews.market.suspicions import Doubt, Suspicion

Extent = tuple[set[str], date, date]


def note_file_warnings(draft: Draft, reading: Reading) -> None:
    """Raise this delivery's warnings, and settle earlier ones about prices that it replaces throughout.

    Every warning on a stock is kept. Those on no stock in particular are cut to a few of each kind and a count.
    """
    extents = defaultdict(list)
    for table in filter(len, reading.of_kind(Kind.PRICES)):
        extents[table.file].append(_extent(table))
    _settle_replaced(draft, [extent for of_file in extents.values() for extent in of_file])
    whole = {file: _joined(of_file) for file, of_file in extents.items()}
    only_stock = {file: min(codes) for file, (codes, _, _) in whole.items() if len(codes) == 1}
    warnings = [replace(warning, code=warning.code or only_stock.get(warning.file)) for warning in reading.warnings]
    general = abridged([warning for warning in warnings if not warning.code])
    for warning in [*(warning for warning in warnings if warning.code), *general]:
        _, first, last = whole.get(warning.file, (set(), None, None))
        draft.suspicions.append(Suspicion(Doubt.FILE, warning.located, warning.code, first, last))


def _joined(extents: list[Extent]) -> Extent:
    codes, firsts, lasts = zip(*extents, strict=True)
    return set().union(*codes), min(firsts), max(lasts)


def _extent(table: Table) -> Extent:
    prices = table.prices
    assert prices is not None  # noqa: S101
    codes, _ = arrays.shared_dictionary(prices["code"].chunks)
    days = [arrays.to_numpy(chunk) for chunk in prices["date"].chunks if len(chunk)]
    first, last = np.array([min(map(np.min, days)), max(map(np.max, days))], "datetime64[D]").tolist()
    return set(codes), first, last


def _is_about_a_price_file(warning: Values) -> bool:
    return warning["scope"] == DELIVERY and warning["doubt"] == Doubt.FILE and "first" in warning


def _settle_replaced(draft: Draft, extents: list[Extent]) -> None:
    standing = defaultdict(list)
    for warning in filter(_is_about_a_price_file, draft.stored(WARNINGS).values()):
        if warning.get("code") in draft.prices.codes:
            standing[warning["code"]].append(warning)
    for codes, first, last in extents:
        for warning in (warning for code in codes & standing.keys() for warning in standing[code]):
            if first <= warning["first"] and warning["last"] <= last:
                draft.remove(WARNINGS, warning)
